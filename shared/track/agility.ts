import { Int, max, min, Real, Reals, reals } from '../math/numeric.js';
import { clear, dot } from '../math/vector.js';

// These were chosen together on still, waved and shaken rigs, simulated and real.
/** Seconds over which corrections are averaged into an acceleration. */
const SMOOTHING: Real = 0.07;
/** Seconds in which a density that is no longer needed dies away. */
const CALMING: Real = 0.08;
/** Density for each unit of squared acceleration, and of squared speed: what moves seldom keeps its speed. */
const BY_ACCELERATION: Real = 0.008;
const BY_SPEED: Real = 0.1;
/** Density for each unit of squared miss: one that builds up in about 20 ms. */
const BY_MISS: Real = 1e5;

/**
 * How freely a velocity, linear or angular, is expected to change: the spectral density of its white acceleration.
 * It follows the filter's own corrections, so that it is tiny at rest and large in motion.
 */
export class Agility {
  density: Real = 0;
  readonly acceleration: Reals = reals(3);
  private readonly least: Real;
  private readonly most: Real;
  private readonly brisk: Real;

  /** Past a squared speed of `brisk`, motion also changes direction sooner. */
  constructor(least: Real, most: Real, brisk: Real) {
    this.least = least;
    this.most = most;
    this.brisk = brisk;
  }

  restart(density: Real): void {
    this.density = density;
    clear(this.acceleration);
  }

  /** After `seconds`, the filter has added correction[first..first + 2] to a velocity of this squared size. */
  follow(correction: Reals, first: Int, squaredSpeed: Real, seconds: Real): void {
    const acceleration: Reals = this.acceleration;
    for (let i: Int = 0; i < 3; i++) {
      acceleration[i] += (correction[first + i] - acceleration[i] * seconds) / (seconds + SMOOTHING);
    }
    const wanted: Real = dot(acceleration, acceleration) * BY_ACCELERATION + squaredSpeed * BY_SPEED + this.least;
    this.density *= CALMING / (seconds + CALMING);
    this.raise(wanted * (squaredSpeed / this.brisk + 1));
  }

  /** A sweep came this far, squared, from where the filter thought possible. */
  startle(squaredMiss: Real): void {
    this.raise(squaredMiss * BY_MISS);
  }

  private raise(density: Real): void {
    this.density = min(max(this.density, density), this.most);
  }
}
