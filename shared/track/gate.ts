import { abs, Int, min, Real, real } from '../math/numeric.js';
import { GATE_SIGMAS } from './tuning.js';

/** The share that one measurement has in `meanNis`: about a quarter of a second of four diodes. */
const MEAN_GAIN: Real = 0.01;

/** Every measurement passes here, and leaves its record. */
export class Gate {
  /** Of the latest measurement: how far it lay from its prediction, the variance of that, and whether it was used. */
  innovation: Real = 0;
  variance: Real = 0;
  accepted: boolean = false;
  /** The normalised innovation squared, which averages 1 when the model is right. */
  nis: Real = 0;
  /** Its running mean, in which an outlier counts as lying on the gate. */
  meanNis: Real = 0;

  /** `slack` is room for what the variance leaves out, such as a jolt. */
  admits(innovation: Real, variance: Real, slack: Real): boolean {
    const excess: Real = abs(innovation) - slack;
    this.innovation = innovation;
    this.variance = variance;
    this.accepted = excess < 0 || excess * excess < variance * GATE_SIGMAS * GATE_SIGMAS;
    this.nis = (innovation * innovation) / variance;
    this.meanNis += (min(this.nis, GATE_SIGMAS * GATE_SIGMAS) - this.meanNis) * MEAN_GAIN;
    return this.accepted;
  }

  /** For measurements that lay too far off to be brought here at all. */
  refuse(count: Int): void {
    this.meanNis += (GATE_SIGMAS * GATE_SIGMAS - this.meanNis) * MEAN_GAIN * real(count);
  }
}
