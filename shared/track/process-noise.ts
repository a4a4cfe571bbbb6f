import { Int, max, min, Real, Reals, reals, sqrt } from '../math/numeric.js';
import { clear, dot } from '../math/vector.js';
import { MotionFilter } from './motion-filter.js';

// These were chosen together on still, waved and shaken rigs, simulated and real.
/** Seconds over which corrections are averaged into an acceleration. */
const SMOOTHING: Real = 0.07;
/** Seconds in which a density that is no longer needed dies away. */
const DECAY: Real = 0.08;
/** Density for each unit of squared acceleration, and of squared speed: what moves seldom keeps its speed. */
const BY_ACCELERATION: Real = 0.008;
const BY_SPEED: Real = 0.1;
/** Density for each unit of squared innovation: one that builds up in about 20 ms. */
const BY_INNOVATION: Real = 1e5;
/** Seconds for which an acceleration is expected to last. It adds noise along its own direction only. */
const ACCELERATION_LASTS: Real = 0.05;

/**
 * The spectral density of the white acceleration, linear or angular, of a rig that has no IMU. It follows the
 * filter's own corrections, so that it is tiny at rest and large in motion.
 */
export class ProcessNoise {
  private density: Real = 0;
  private readonly acceleration: Reals = reals(3);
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

  /** Adds a density of q I + tau a a' to the rate of three states, by the columns of its square root. */
  addTo(filter: MotionFilter, first: Int, seconds: Real): void {
    const a: Reals = this.acceleration;
    const root: Real = sqrt(this.density);
    const beta: Real = ACCELERATION_LASTS / (sqrt(this.density + dot(a, a) * ACCELERATION_LASTS) + root);
    for (let column: Int = 0; column < 3; column++) {
      for (let i: Int = 0; i < 3; i++) {
        const push: Real = beta * a[column] * a[i] + (i === column ? root : 0);
        filter.direction[first + i] = push * seconds * 0.5;
        filter.direction[first + i + 3] = push;
      }
      filter.addNoise(seconds);
    }
  }

  /** Corrects the rate of three states, and learns from that. `surprise` is the square of an innovation that was too large. */
  follow(filter: MotionFilter, first: Int, surprise: Real, seconds: Real): void {
    const acceleration: Reals = this.acceleration;
    let squaredSpeed: Real = 0;
    for (let i: Int = 0; i < 3; i++) {
      const change: Real = filter.correction[first + i + 3];
      const speed: Real = filter.velocity[(first >> 1) + i] + change;
      filter.velocity[(first >> 1) + i] = speed;
      squaredSpeed += speed * speed;
      acceleration[i] += (change - acceleration[i] * seconds) / (seconds + SMOOTHING);
    }
    const wanted: Real = dot(acceleration, acceleration) * BY_ACCELERATION + squaredSpeed * BY_SPEED + this.least;
    const kept: Real = (min(max(this.density, surprise * BY_INNOVATION), this.most) * DECAY) / (seconds + DECAY);
    this.density = min(max(kept, wanted * (squaredSpeed / this.brisk + 1)), this.most);
  }
}
