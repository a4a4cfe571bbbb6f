import { abs, Int, min, Real, real } from '../math/numeric.js';
import { WITH_IMU } from './imu/present.js';
import { GATE_SIGMAS, SURPRISING_NIS } from './tuning.js';

/** The share that one measurement has in `meanNis`: about a quarter of a second of four diodes. */
const MEAN_GAIN: Real = 0.01;

/** Every measurement passes here, and leaves its record. */
export class Gate {
  /** Of the latest measurement: how far it lay from its prediction, the variance of that, and whether it was used. */
  innovation: Real = 0;
  variance: Real = 0;
  accepted: boolean = false;
  /** The running mean of the innovation squared over its variance, which is 1 when the model is right. An outlier counts as lying on the gate. */
  meanNis: Real = 0;

  /** `slack` is room for what the variance leaves out, such as a jolt. */
  judge(innovation: Real, variance: Real, slack: Real): void {
    const excess: Real = abs(innovation) - slack;
    this.innovation = innovation;
    this.variance = variance;
    this.accepted = excess < 0 || excess * excess < variance * GATE_SIGMAS * GATE_SIGMAS;
    // Only an IMU is judged by it.
    if (WITH_IMU)
      this.meanNis += (min((innovation * innovation) / variance, GATE_SIGMAS * GATE_SIGMAS) - this.meanNis) * MEAN_GAIN;
  }

  /** Whether the latest innovation, squared, was more than so many times its variance. */
  exceeds(nis: Real): boolean {
    return this.innovation * this.innovation > this.variance * nis;
  }

  /** Whether it was used, but showed the process noise to be too low. */
  isSurprised(): boolean {
    return this.accepted && this.exceeds(SURPRISING_NIS);
  }

  /** For measurements that lay too far off to be brought here at all. */
  refuse(count: Int): void {
    if (WITH_IMU) this.meanNis += (GATE_SIGMAS * GATE_SIGMAS - this.meanNis) * MEAN_GAIN * real(count);
  }
}
