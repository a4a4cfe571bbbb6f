import { add, distance, norm, scale, type Vector } from '../../../math/vector.js';

/** A mean counts as the bias once the rest has gone on this much longer, since motion sets in unnoticed at first. */
const CONFIRMING_SECONDS = 0.6;
/** The largest departures from the mean at rest, in rad/s and m/s^2: well above the noise of consumer sensors. */
const GYRO_TOLERANCE = 0.03;
const ACCELERATION_TOLERANCE = 0.4;
/** A steady reading above this, in rad/s, is a turn and not a bias. */
const LARGEST_BIAS = 0.1;
const BIAS_MEMORY_SECONDS = 10;

/** Finds stretches in which both sensors are steady. In them the gyro reads its own bias. */
export class RestDetector {
  private gyro: Vector = [0, 0, 0];
  private acceleration: Vector = [0, 0, 0];
  private seconds = 0;
  private candidate?: { bias: Vector; seconds: number };
  private confirmed?: Vector;

  /** Takes the means over `step`, and gives the gyro's bias while at rest. */
  add(gyro: Vector, acceleration: Vector, step: number): Vector | undefined {
    const steady =
      distance(gyro, this.gyro) < GYRO_TOLERANCE && distance(acceleration, this.acceleration) < ACCELERATION_TOLERANCE;
    this.seconds = steady ? this.seconds + step : step;
    const share = step / Math.min(this.seconds, BIAS_MEMORY_SECONDS);
    this.gyro = add(scale(this.gyro, 1 - share), gyro, share);
    this.acceleration = add(scale(this.acceleration, 1 - share), acceleration, share);
    if (!steady || norm(this.gyro) > LARGEST_BIAS) this.candidate = this.confirmed = undefined;
    else if (this.seconds >= (this.candidate?.seconds ?? 0) + CONFIRMING_SECONDS) {
      this.confirmed = this.candidate?.bias;
      this.candidate = { bias: this.gyro, seconds: this.seconds };
    }
    return this.confirmed;
  }
}
