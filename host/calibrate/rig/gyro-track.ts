import { multiplyQuaternions, quaternionFromRotationVector } from '../../../shared/math/rotation.js';
import { type Quaternion, quaternionOf, slerp } from '../../math/quaternion.js';
import { subtract, type Vector } from '../../math/vector.js';
import { type Column, type ImuLog, usableRows } from '../../model/imu.js';
import { LONGEST_IMU_STEP } from '../imu/filters/attitude-filter.js';
import type { PathPose } from './rig-path.js';

/** This many samples at the very same largest size show the end of the gyro's range. */
const CLIPPED_SAMPLES = 3;
/** Of that size. The two ends differ by the bias that was taken off. */
const CLIPPED_SHARE = 0.98;
/** Rad/s. No gyro's range is smaller, and a still one repeats its values too. */
const SMALLEST_RANGE = 2;

/** The rate at which the gyro saturated, or Infinity if it never did. */
function rangeOf(values: Column): number {
  let [largest, count] = [0, 0];
  for (let row = 0; row < values.length; row++) {
    const size = Math.abs(values[row]);
    if (size > largest) [largest, count] = [size, 0];
    if (size === largest) count++;
  }
  return count >= CLIPPED_SAMPLES && largest > SMALLEST_RANGE ? CLIPPED_SHARE * largest : Infinity;
}

/** An orientation on the IMU's clock, as a pose of the light would show it. */
export const blurredAt = (at: (t: number) => Quaternion, { t, blur }: PathPose, lag: number): Quaternion =>
  slerp(at(t + lag - blur), at(t + lag + blur), 0.5);

/** A gyro's samples, to be integrated between any two instants. */
export class GyroTrack {
  readonly t: Float64Array;
  /** The mean rate in each step, which ends at the sample of the same index. */
  private readonly rates: Float64Array;
  /** Running sums for each sample: of the rate about each axis, of its size, and of the time lost. */
  private readonly sums: Float64Array[];

  constructor(log: ImuLog) {
    const rows = usableRows(log);
    this.t = Float64Array.from(rows, (row) => log.t[row]);
    this.rates = new Float64Array(3 * rows.length);
    this.sums = Array.from({ length: 5 }, () => new Float64Array(rows.length));
    const range = Math.min(...log.gyro.map(rangeOf));
    for (let i = 1; i < rows.length; i++) {
      const step = this.t[i] - this.t[i - 1];
      const rate = log.gyro.map((column) => (column[rows[i - 1]] + column[rows[i]]) / 2);
      this.rates.set(rate, 3 * i);
      const clipped = log.gyro.some((column) => Math.abs(column[rows[i]]) >= range);
      const gains = [...rate, Math.hypot(...rate), clipped || step > LONGEST_IMU_STEP ? 1 : 0];
      for (const [k, sum] of this.sums.entries()) sum[i] = sum[i - 1] + gains[k] * step;
    }
  }

  /** Whether the samples span the interval with no silence or saturation. */
  covers(from: number, to: number): boolean {
    return from >= this.t[0] && to <= this.t[this.t.length - 1] && this.sumAt(4, from) === this.sumAt(4, to);
  }

  /** The integral of the rate. It is near the turn if that is small, and needs no knowledge of the gyro's unit. */
  summed(from: number, to: number): Vector {
    const [before, after] = [from, to].map((t) => [0, 1, 2].map((axis) => this.sumAt(axis, t)) as Vector);
    return subtract(after, before);
  }

  /** The integral of the rate's size. */
  travel(from: number, to: number): number {
    return this.sumAt(3, to) - this.sumAt(3, from);
  }

  /** The orientation at any instant, from that at the first sample, if the true rate is `scale` (rate - `bias`). */
  integrated(scale: number, bias: Vector): (t: number) => Quaternion {
    const { t, rates } = this;
    const all = new Float64Array(4 * t.length);
    const [turn, now] = [new Float64Array(4), Float64Array.of(1, 0, 0, 0)];
    all.set(now);
    for (let i = 1; i < t.length; i++) {
      const part = (axis: number): number => scale * (rates[3 * i + axis] - bias[axis]) * (t[i] - t[i - 1]);
      quaternionFromRotationVector(turn, part(0), part(1), part(2));
      multiplyQuaternions(now, now, turn);
      all.set(now, 4 * i);
    }
    return (time) => {
      const [index, share] = this.locate(time);
      return slerp(quaternionOf(all.subarray(4 * index)), quaternionOf(all.subarray(4 * index + 4)), share);
    };
  }

  private sumAt(column: number, time: number): number {
    const [index, share] = this.locate(time);
    const sum = this.sums[column];
    return sum[index] + share * (sum[index + 1] - sum[index]);
  }

  private locate(time: number): [index: number, share: number] {
    const { t } = this;
    let [before, after] = [0, t.length - 1];
    while (after - before > 1) {
      const middle = (before + after) >> 1;
      if (t[middle] <= time) before = middle;
      else after = middle;
    }
    return [before, (time - t[before]) / (t[after] - t[before])];
  }
}
