import type { Sweep, SweepSink } from '../../../shared/lighthouse/sweep.js';
import type { ImuReading, ImuSink } from '../../../shared/track/imu-reading.js';
import { secondsOf } from '../../model/core.js';
import type { ImuLog } from '../../model/imu.js';
import type { Recording } from '../../track/recording.js';
import { type Walk, WalkCollector } from '../lighthouse/walk.js';

/** The samples of a walk's first minutes of motion. */
export interface WalkImu {
  log: ImuLog;
  /** The start of that time, with its moments close together however long the whole walk is. */
  excerpt: Walk;
  /** Whether the user named the samples. Otherwise they came with the recording. */
  given: boolean;
}

export interface ImuWalk extends Walk {
  imu?: WalkImu;
}

const MOST_SECONDS = 180;
/** A WalkCollector keeps every second moment of this many hits. */
const MOST_HITS = 90_000;
/** Radians that a diode's angle has to change by for the motion to have begun. */
const MOVED_ANGLE = 0.02;
/** Samples from this long before that are kept too, so that any likely lag is covered. */
const LEAD_SECONDS = 1;

/** A WalkCollector that also takes an IMU's samples. */
export class ImuWalkCollector implements SweepSink, ImuSink {
  private readonly whole: WalkCollector;
  private readonly excerpt: WalkCollector;
  private columns: number[][] = Array.from({ length: 7 }, () => []);
  private readonly firstAngles = new Map<string, number>();
  private start?: number;
  private hits = 0;

  constructor(
    { rig, table }: Pick<Recording, 'rig' | 'table'>,
    private readonly given: boolean,
  ) {
    this.whole = new WalkCollector(rig, table);
    this.excerpt = new WalkCollector(rig, table);
  }

  onSweep(sweep: Sweep): void {
    this.whole.onSweep(sweep);
    const now = secondsOf(sweep.time);
    if (this.start === undefined && this.hasMoved(sweep)) this.start = now;
    if (this.start === undefined || now > this.start + MOST_SECONDS || this.hits > MOST_HITS) return;
    this.hits += sweep.count;
    this.excerpt.onSweep(sweep);
  }

  onImu({ time, gyro, acceleration }: ImuReading): void {
    const t = secondsOf(time);
    if (this.start !== undefined && t > this.start + MOST_SECONDS && this.columns[0].length > 0) return;
    if (this.start === undefined && t > this.columns[0][0] + 2 * LEAD_SECONDS) {
      const first = this.columns[0].findIndex((earlier) => earlier > t - LEAD_SECONDS);
      this.columns = this.columns.map((column) => (first < 0 ? [] : column.slice(first)));
    }
    for (const [at, value] of [t, ...gyro, ...acceleration].entries()) this.columns[at].push(value);
  }

  finish(): ImuWalk {
    const walk = this.whole.finish();
    const [t, gx, gy, gz, ax, ay, az] = this.columns;
    if (t.length === 0) return walk;
    const log = { t, gyro: [gx, gy, gz], acceleration: [ax, ay, az] } as const;
    return { ...walk, imu: { log, excerpt: this.excerpt.finish(), given: this.given } };
  }

  /** By most of the sweep's hits, since one may be a reflection. */
  private hasMoved({ slot, axis, count, sensors, angles }: Sweep): boolean {
    let moved = 0;
    for (let hit = 0; hit < count; hit++) {
      const key = `${slot} ${axis} ${sensors[hit]}`;
      if (!this.firstAngles.has(key)) this.firstAngles.set(key, angles[hit]);
      if (Math.abs(angles[hit] - (this.firstAngles.get(key) as number)) > MOVED_ANGLE) moved++;
    }
    return moved > Math.max(2, count / 2);
  }
}
