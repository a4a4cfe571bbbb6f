// Puts an IMU's samples among the sweeps by their time stamps. No sample is given before an earlier sweep, so a
// recording is tracked with no more foresight than a board has.
import type { Sweep, SweepSink } from '../../shared/lighthouse/sweep.js';
import { ImuReading, type ImuSink } from '../../shared/track/imu-reading.js';
import { secondsOf, setSeconds } from '../model/core.js';
import { type ImuLog, usableRows } from '../model/imu.js';

/** What a recording is played into. Only a sink that has `onImu` gets the samples. */
export type RecordingSink = SweepSink & Partial<ImuSink>;

/** Ten minutes at 416 Hz. Past that, the oldest samples wait no longer. */
const MOST_WAITING = 2 ** 18;
/** A board sends its samples in batches, up to this long after the light of the same instant. */
const LATEST_SECONDS = 1;

/** The time, three rates, three accelerations, and 1 if it is saturated. */
type Sample = number[];

function* samplesOf(log: ImuLog): Generator<Sample> {
  const columns = [log.t, ...log.gyro, ...log.acceleration];
  for (const row of usableRows(log)) yield columns.map((column) => column[row]);
}

export class ImuMerge implements SweepSink, ImuSink {
  /** The times of the first and the last sweep. */
  readonly light = { start: Number.NaN, end: Number.NaN };
  private readonly reading = new ImuReading();
  private readonly logged?: Iterator<Sample, void>;
  private waiting: Sample[] = [];
  private next = 0;
  private newest = Number.NEGATIVE_INFINITY;

  /** The samples are those of `log`, or else those given to `onImu`. */
  constructor(
    private readonly sink: RecordingSink,
    log?: ImuLog,
  ) {
    this.logged = log && samplesOf(log);
  }

  get isCrowded(): boolean {
    return this.waiting.length - this.next > MOST_WAITING;
  }

  /** Whether samples from before a sweep may still come, when the light has been decoded up to `decoded`. */
  isBehind(sweepSeconds: number, decoded: number): boolean {
    return this.newest < sweepSeconds && this.newest > decoded - LATEST_SECONDS;
  }

  onImu({ time, gyro, acceleration: force, saturated }: ImuReading): void {
    const t = secondsOf(time);
    if (t === this.newest) return;
    this.newest = t;
    // A board sets its clock back when it first sees a deck's light. Samples from before would hold up the rest.
    while (this.waiting.length > this.next && this.waiting[this.waiting.length - 1][0] > t) this.waiting.pop();
    this.waiting.push([t, gyro[0], gyro[1], gyro[2], force[0], force[1], force[2], Number(saturated)]);
  }

  onSweep(sweep: Sweep): void {
    this.light.end = secondsOf(sweep.time);
    if (Number.isNaN(this.light.start)) this.light.start = this.light.end;
    this.passUntil(this.light.end);
    this.sink.onSweep(sweep);
  }

  /** Bounds the memory in a long darkness. */
  thin(): void {
    if (this.isCrowded) this.passUntil(this.waiting[this.next + MOST_WAITING / 2][0]);
  }

  finish(): void {
    this.passUntil(Number.POSITIVE_INFINITY);
  }

  private passUntil(seconds: number): void {
    const { reading } = this;
    for (let sample = this.first(); sample && sample[0] <= seconds; sample = this.first()) {
      this.next++;
      setSeconds(reading.time, sample[0]);
      for (let axis = 0; axis < 3; axis++) {
        reading.gyro[axis] = sample[1 + axis];
        reading.acceleration[axis] = sample[4 + axis];
      }
      reading.saturated = sample[7] === 1;
      this.sink.onImu?.(reading);
    }
  }

  private first(): Sample | undefined {
    if (this.next * 2 >= this.waiting.length) {
      this.waiting = this.waiting.slice(this.next);
      this.next = 0;
    }
    const sample = this.waiting.length === 0 && this.logged?.next().value;
    if (sample) this.waiting.push(sample);
    return this.waiting[this.next];
  }
}
