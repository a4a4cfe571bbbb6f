import type { Reading } from '../findings/reading.js';
import { identityPose, type Pose } from '../math/pose.js';
import type { RigDescription, StationDescription, TrackedPose } from '../model/tracking.js';
import { Coverage } from './coverage.js';
import type { Moment, StationView } from './feed.js';
import type { History } from './history.js';

/** A reading, with the slot whose frame is the world if there is one. */
export type WorldReading = Reading & { world?: number };

/** A walker goes a hand's breadth in this time. */
const SAMPLE_SECONDS = 0.1;

/** Turns poses and readings, from a board or from a file, into what the page shows. */
export class Watcher {
  private previous?: Reading;
  private coverage = new Coverage();
  private readonly samples: Pose[] = [];
  private sampledAt = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly history: History,
    private readonly board = 0,
  ) {}

  setStage(rig: RigDescription, stations: StationDescription[]): void {
    const placed = stations.some(({ worldFromStation }) => worldFromStation);
    const up = placed ? 'z' : 'y';
    this.coverage.upAxis = 'xyz'.indexOf(up);
    this.history.add({
      kind: 'stage',
      stage: { diodes: rig.sensors.map(({ position }) => position), up },
      board: this.board,
    });
  }

  addPose(seconds: number, pose: TrackedPose): void {
    this.history.addPose(seconds, pose, this.board);
    if (seconds - this.sampledAt < SAMPLE_SECONDS) return;
    this.sampledAt = seconds;
    this.samples.push(pose.pose);
  }

  /** What has happened since the last call. */
  observe(seconds: number, reading: WorldReading): Omit<Moment, 'findings' | 'losses'> {
    const stations = stationViews(reading, this.previous && this.previous.t < reading.t ? this.previous : undefined);
    this.previous = reading;
    const { cells } = this.coverage;
    const known = cells.length;
    const coverage = this.coverage.update(this.samples.splice(0), stations);
    if (cells.length > known) this.history.add({ kind: 'cells', cells: cells.slice(known), board: this.board });
    return { board: this.board, seconds, stations, coverage };
  }

  /** Begins the coverage afresh. */
  restart(): void {
    this.coverage = Object.assign(new Coverage(), { upAxis: this.coverage.upAxis });
    this.samples.length = 0;
  }
}

function stationViews({ stations, counters, world }: WorldReading, before?: Reading): StationView[] {
  // The interpreted engine follows one station, and names no world.
  const worldSlot = counters ? world : stations[0]?.slot;
  return stations.map(({ slot, id, version, calibration, worldFromStation }) => {
    const hits = counters?.seen[slot]?.map(
      (count, diode) => (count - (before?.counters?.seen[slot]?.[diode] ?? 0)) >>> 0,
    );
    const most = Math.max(1, ...(hits ?? []));
    return {
      name: id ?? `#${slot + 1}`,
      version,
      calibrated: calibration !== undefined,
      worldFromStation: slot === worldSlot ? identityPose() : worldFromStation,
      sight: hits?.map((count) => Math.round((count / most) * 100) / 100),
    };
  });
}
