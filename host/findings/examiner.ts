// The doctor's whole reasoning, for every command that has the light itself.
import type { StationTable } from '../../shared/lighthouse/station.js';
import type { Sweep, SweepSink } from '../../shared/lighthouse/sweep.js';
import type { Problem, ProblemCode } from '../model/diagnosis.js';
import type { RecordingKind } from '../model/light-source.js';
import type { RigDescription } from '../model/tracking.js';
import { findProblems } from './findings.js';
import { FEWEST } from './light-findings.js';
import { rigMismatch } from './pose-findings.js';
import type { PulseSample } from './pulses/pulse-sample.js';
import { findSignalFault } from './pulses/signal-findings.js';
import type { Reading } from './reading.js';
import { finished, type Steps } from './steps.js';
import { type Tally, tallyOf } from './tally.js';
import { examineGeometry, type Geometry } from './views/geometry.js';
import { MomentSampler } from './views/moments.js';

/** Where the light comes from. A `Recording` is one. */
export interface Subject {
  kind: RecordingKind;
  rig: RigDescription;
  table: StationTable;
  clockHz: number;
  /** Whether a stations file sets the world frame. */
  placed: boolean;
  /** The id of the station that the user chose for the world. */
  station?: string;
}

const POOR_TRACKING: ProblemCode[] = ['rig-mismatch', 'few-diodes', 'moved-station', 'poor-fit'];
const POOR_SIGNAL: ProblemCode[] = [...POOR_TRACKING, 'no-sync', 'lost-syncs', 'stray-light', 'uncalibrated'];

/** A finding from the light itself makes these vaguer ones from the counters needless. */
const EXPLAINS: Partial<Record<ProblemCode, ProblemCode[]>> = {
  'inverted-polarity': ['no-light', 'no-sync', 'inverted-polarity'],
  'wrong-clock': ['no-light', 'no-sync', 'inverted-polarity'],
  'version-2-light': ['no-sync'],
  'flash-width': [...POOR_SIGNAL, 'inverted-polarity', 'reflections'],
  'timing-jitter': [...POOR_SIGNAL, 'reflections'],
  'rig-mismatch': [...POOR_TRACKING, 'dead-diode'],
  'swapped-diodes': POOR_TRACKING,
  'poor-fit': POOR_TRACKING,
  'rig-size': POOR_TRACKING,
  'moved-station': POOR_TRACKING,
  'better-station': ['few-diodes'],
};

/** These hold no calibration, however good the light was. */
const NO_BROADCASTS: RecordingKind[] = ['ticks', 'vrduino', 'angles'];

export function merged(precise: readonly Problem[], vague: readonly Problem[]): Problem[] {
  const explained = precise.flatMap(({ code }) => EXPLAINS[code] ?? []);
  return [...precise, ...vague.filter(({ code }) => !explained.includes(code))];
}

function findForeignDiodes({ diodes, stations }: Tally, rigSize: number): Problem | undefined {
  const highest = diodes.findLast(({ pulses }) => pulses >= FEWEST)?.diode ?? 0;
  if (highest < rigSize || stations.length === 0) return undefined;
  return rigMismatch(`there are sensors up to number ${highest}, and the rig has diodes 0 to ${rigSize - 1}`);
}

/** Samples the sweeps that it is given, in bounded memory, and finds what stands in the way of good poses. */
export class Examiner implements SweepSink {
  private readonly sampler: MomentSampler;

  /** `sample` must be the tap of the same light. */
  constructor(
    private readonly subject: Subject,
    readonly sample: PulseSample,
  ) {
    this.sampler = new MomentSampler(subject.table);
  }

  onSweep(sweep: Sweep): void {
    this.sampler.onSweep(sweep);
  }

  /** How long the light has lasted. */
  get seconds(): number {
    return Math.max(this.sampler.seconds, this.sample.ticks / this.subject.clockHz);
  }

  /** From the light alone. `world` is the slot whose frame is the world, or -1. */
  *examineLight(tally: Tally, world = -1): Steps<Geometry> {
    const { rig, table, clockHz, placed, station } = this.subject;
    const signal = findSignalFault(this.sample, clockHz, tally.stations.length > 0);
    yield;
    const foreign = findForeignDiodes(tally, rig.sensors.length);
    const byChance = placed || station || world < 0 ? undefined : world;
    const { fits, problems } = yield* examineGeometry(table, rig, foreign ? [] : this.sampler.moments, byChance);
    // Angles from a faulty signal say nothing of the rig or the stations.
    return { fits, problems: [signal ?? problems, foreign ?? []].flat() };
  }

  /** From the light and from the counters of the core that tracked it. */
  examine(reading: Reading, world?: number): Geometry {
    const { fits, problems } = finished(this.examineLight(tallyOf(reading), world));
    const counted = findProblems(reading, undefined, this.subject).filter(
      ({ code }) => code !== 'uncalibrated' || !NO_BROADCASTS.includes(this.subject.kind),
    );
    return { fits, problems: merged(problems, counted) };
  }
}
