import { add, distance, norm, scale, type Vector } from '../../math/vector.js';

const LEAST_SECONDS = 1;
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

  /** Takes the means over `step`, and gives the gyro's bias while at rest. */
  add(gyro: Vector, acceleration: Vector, step: number): Vector | undefined {
    const steady =
      distance(gyro, this.gyro) < GYRO_TOLERANCE && distance(acceleration, this.acceleration) < ACCELERATION_TOLERANCE;
    this.seconds = steady ? this.seconds + step : step;
    const share = step / Math.min(this.seconds, BIAS_MEMORY_SECONDS);
    this.gyro = add(scale(this.gyro, 1 - share), gyro, share);
    this.acceleration = add(scale(this.acceleration, 1 - share), acceleration, share);
    return this.seconds >= LEAST_SECONDS && norm(this.gyro) < LARGEST_BIAS ? this.gyro : undefined;
  }
}
