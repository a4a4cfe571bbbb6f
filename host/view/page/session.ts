import { FLAG_INERTIAL, FLAG_ROUGH } from '../../../shared/track/fix.js';
import type { Pose } from '../../math/pose.js';
import { type Cell, type FeedEvent, type Guide, LIVE_SECONDS, type Moment, ROW, type Stage } from '../feed.js';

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
export class Feed {
  source = '';
  live = false;
  loaded = false;
  /** A file is still coming in. Playing it meanwhile would only slow that down. */
  reading = false;
  /** Empty for a lone board with no name. */
  names: string[] = [];
  guide?: Guide;
  readonly sessions = [new Session(this)];
  private restarted = 0;

  get start(): number {
    return this.live ? Math.max(this.restarted, this.end - LIVE_SECONDS) : 0;
  }

  get end(): number {
    return Math.max(this.restarted, ...this.sessions.map((session) => session.latest));
  }

  /** Advice on where to carry the board is of use only to someone who is carrying it. */
  get isWalking(): boolean {
    return this.live && (!this.guide || this.guide.walking === true);
  }

  addEvent(event: FeedEvent): void {
    if (event.kind === 'start') [this.source, this.live, this.reading] = [event.source, event.live, !event.live];
    if (event.kind === 'boards') {
      this.names = event.names;
      this.sessionOf(event.names.length - 1);
    }
    if (event.kind === 'stage') this.sessionOf(event.board).stage = event.stage;
    if (event.kind === 'cells') this.sessionOf(event.board).cells.push(...event.cells);
    if (event.kind === 'moments') for (const moment of event.moments) this.sessionOf(moment.board).addMoment(moment);
    if (event.kind === 'guide') this.guide = event.guide;
    if (event.kind === 'restart') {
      this.restarted = event.seconds;
      for (const session of this.sessions) session.forget();
    }
    if (event.kind === 'loaded') this.loaded = true;
    if (event.kind === 'complete') this.reading = false;
  }

  addRows(rows: Float32Array): void {
    if (this.sessions.length === 1) this.sessions[0].addRows(rows);
    else
      for (let at = 0; at < rows.length; at += ROW.length)
        this.sessionOf(rows[at + ROW.board]).addRows(rows.subarray(at, at + ROW.length));
  }

  private sessionOf(board = 0): Session {
    while (this.sessions.length <= board) this.sessions.push(new Session(this));
    return this.sessions[board];
  }
}

/** One board's part of the feed. */
export class Session {
  stage: Stage = { diodes: [], up: 'y' };
  cells: Cell[] = [];
  poseCount = 0;
  private moments: Moment[] = [];
  private rows = new Float32Array(0);

  constructor(readonly feed: Feed) {}

  get name(): string | undefined {
    return this.feed.names[this.feed.sessions.indexOf(this)];
  }

  get start(): number {
    return this.feed.start;
  }

  get end(): number {
    return this.feed.end;
  }

  /** When this board was last heard. */
  get latest(): number {
    return Math.max(this.poseCount > 0 ? this.seconds(this.poseCount - 1) : 0, this.moments.at(-1)?.seconds ?? 0);
  }

  addMoment(moment: Moment): void {
    this.moments.push(moment);
    while (this.moments.length > 1 && this.moments[0].seconds < this.start) this.moments.shift();
  }

  addRows(rows: Float32Array): void {
    if (this.poseCount * ROW.length + rows.length > this.rows.length) this.makeRoom(rows.length);
    this.rows.set(rows, this.poseCount * ROW.length);
    this.poseCount += rows.length / ROW.length;
  }

  forget(): void {
    [this.cells, this.moments, this.poseCount] = [[], [], 0];
  }

  /** The flag that most lowers the trust in a pose, as the name of its colour. */
  doubtOf(index: number): 'inertial' | 'rough' | undefined {
    const flags = this.value(index, ROW.flags);
    return flags & FLAG_INERTIAL ? 'inertial' : flags & FLAG_ROUGH ? 'rough' : undefined;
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
