import { Int, max, min, Real, Reals, reals } from '../math/numeric.js';
import { dot } from '../math/vector.js';

/**
 * How freely a velocity, linear or angular, is expected to change: the spectral density of its white acceleration.
 * It follows the filter's own corrections, so that it is tiny at rest and large in motion.
 */
export class Agility {
  density: Real = 0;
  /** The corrections to the velocity, low-passed. */
  readonly acceleration: Reals = reals(3);
  private readonly least: Real;
  private readonly brisk: Real;
  private readonly most: Real;

  constructor(least: Real, most: Real, brisk: Real) {
    this.brisk = brisk;
    this.least = least;
    this.most = most;
  }

  /** After `seconds`, the filter has added correction[first..first + 2] to a velocity of this squared size. */
  follow(correction: Reals, first: Int, squaredSpeed: Real, seconds: Real): void {
    const acceleration: Reals = this.acceleration;
    for (let i: Int = 0; i < 3; i++) {
      acceleration[i] += (correction[first + i] - acceleration[i] * seconds) / (seconds + 0.07);
    }
    const wanted: Real = dot(acceleration, acceleration) * 0.008 + squaredSpeed * 0.1 + this.least;
    this.density *= 0.08 / (seconds + 0.08);
    this.raise(wanted * (squaredSpeed / this.brisk + 1));
  }

  /** A sweep came this far, squared, from where the filter thought possible. */
  startle(squaredMiss: Real): void {
    this.raise(squaredMiss * 100000.0);
  }

  raise(density: Real): void {
    this.density = min(max(this.density, density), this.most);
  }
}
