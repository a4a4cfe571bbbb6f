import { SLOT_FIELDS, SLOT_SWEEPS } from '../../shared/lighthouse/light-counters.js';
import type { Solver } from '../../shared/track/solver.js';
import { readingOf } from '../findings/reading.js';
import { tallyOf } from '../findings/tally.js';
import { findUnused } from '../findings/unused.js';
import { describeStation, hexOfId } from '../model/core.js';
import type { UnusedInput } from '../model/diagnosis.js';
import type { RecordingKind } from '../model/light-source.js';
import type { PoseFlag, StationDescription, TrackedPose } from '../model/tracking.js';
import type { Recording } from './recording.js';

export interface TrackSummary {
  kind: RecordingKind;
  method: string;
  poses: number;
  sweeps: number;
  /** The times of the first and last pose. */
  start: number;
  end: number;
  /** Over all the poses' residuals, in radians. */
  rms: number;
  /** How many poses have each flag. */
  flags: Partial<Record<PoseFlag, number>>;
  /** `stations` for a stations file's frame, else the id of the station that is the world, or `station` if it has none. */
  world: string;
  /** Those in the light. */
  stations: (StationDescription & { sweeps: number })[];
  /** Where much of the input gave no pose, and why. */
  unused?: UnusedInput[];
}

export class PoseTally {
  count = 0;
  private start = 0;
  private end = 0;
  private squares = 0;
  private readonly flags: TrackSummary['flags'] = {};

  add({ t, rms, flags }: TrackedPose): void {
    if (this.count++ === 0) this.start = t;
    this.end = t;
    this.squares += rms * rms;
    for (const flag of flags) this.flags[flag] = (this.flags[flag] ?? 0) + 1;
  }

  summary(recording: Recording, { counters, frame }: Solver, method: string): TrackSummary {
    const stations = recording.table.slots.map((station, slot) => ({
      ...describeStation(station, station.key < 0 ? slot : station.key),
      sweeps: recording.counters.slots[slot * SLOT_FIELDS + SLOT_SWEEPS],
    }));
    const core = { table: recording.table, light: recording.counters, solver: counters };
    return {
      kind: recording.kind,
      method,
      poses: this.count,
      sweeps: counters.outcomes.reduce((sum, count) => sum + count),
      start: this.start,
      end: this.end,
      rms: Math.sqrt(this.squares / Math.max(this.count, 1)),
      flags: { ...this.flags },
      world: recording.placed ? 'stations' : frame.id === 0 ? 'station' : hexOfId(frame.id),
      stations: stations.filter(({ sweeps }) => sweeps > 0),
      unused: findUnused(tallyOf(readingOf(0, core)), recording.placed),
    };
  }
}
