import type { Pose } from '../../math/pose.js';
import { type Cell, type FeedEvent, LIVE_SECONDS, type Moment, ROW, type Stage } from '../feed.js';

/** A pose older than this is no fix. The slowest engine gives five a second. */
export const STALE_SECONDS = 0.3;

/** How many of `count` ascending values are at most `limit`. */
function countUpTo(count: number, valueAt: (index: number) => number, limit: number): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (valueAt(middle) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Everything that the server has sent. */
export class Session {
  source = '';
  live = false;
  loaded = false;
  /** A file is still coming in. Playing it meanwhile would only slow that down. */
  reading = false;
  stage: Stage = { diodes: [], up: 'y' };
  readonly cells: Cell[] = [];
  readonly moments: Moment[] = [];
  poseCount = 0;
  private rows = new Float32Array(0);

  get start(): number {
    return this.live ? Math.max(0, this.end - LIVE_SECONDS) : 0;
  }

  get end(): number {
    return Math.max(this.poseCount > 0 ? this.seconds(this.poseCount - 1) : 0, this.moments.at(-1)?.seconds ?? 0);
  }

  addEvent(event: FeedEvent): void {
    if (event.kind === 'start') [this.source, this.live, this.reading] = [event.source, event.live, !event.live];
    if (event.kind === 'stage') this.stage = event.stage;
    if (event.kind === 'cells') this.cells.push(...event.cells);
    if (event.kind === 'loaded') this.loaded = true;
    if (event.kind === 'complete') this.reading = false;
    if (event.kind !== 'moments') return;
    for (const moment of event.moments) this.moments.push(moment);
    while (this.live && this.moments[0].seconds < this.start) this.moments.shift();
  }

  addRows(rows: Float32Array): void {
    if (this.poseCount * ROW.length + rows.length > this.rows.length) this.makeRoom(rows.length);
    this.rows.set(rows, this.poseCount * ROW.length);
    this.poseCount += rows.length / ROW.length;
  }

  value(index: number, column: number): number {
    return this.rows[index * ROW.length + column];
  }

  seconds(index: number): number {
    return this.value(index, ROW.seconds) + this.value(index, ROW.fraction);
  }

  pose(index: number): Pose {
    const at = index * ROW.length + ROW.pose;
    return [...this.rows.subarray(at, at + 7)] as Pose;
  }

  posesUpTo(seconds: number): number {
    return countUpTo(this.poseCount, (index) => this.seconds(index), seconds);
  }

  /** The index of the pose that holds at this time, if there is a fix. */
  fixAt(seconds: number): number | undefined {
    const index = Math.max(0, this.posesUpTo(seconds) - 1);
    return index < this.poseCount && Math.abs(seconds - this.seconds(index)) < STALE_SECONDS ? index : undefined;
  }

  /** Poses a second, over the second before. */
  rateAt(seconds: number): number {
    const span = Math.min(1, Math.max(seconds - this.start, STALE_SECONDS));
    const from = Math.max(seconds - span, this.start);
    return (this.posesUpTo(from + span) - this.posesUpTo(from)) / span;
  }

  /** The moment that covers this time, or else the latest. */
  momentAt(seconds: number): Moment | undefined {
    const { moments } = this;
    return moments[
      Math.min(
        countUpTo(moments.length, (index) => moments[index].seconds, seconds),
        moments.length - 1,
      )
    ];
  }

  private makeRoom(more: number): void {
    const forgotten = this.start > 0 ? this.posesUpTo(this.start) : 0;
    const kept = this.rows.subarray(forgotten * ROW.length, this.poseCount * ROW.length);
    this.rows = new Float32Array((kept.length + more) * 2);
    this.rows.set(kept);
    this.poseCount -= forgotten;
  }
}
