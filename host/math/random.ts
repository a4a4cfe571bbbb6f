import { normalized, type Quaternion } from './quaternion.js';
import type { Vector } from './vector.js';

/** Seeded random numbers, the same on every machine: a Weyl sequence through an integer mixer. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = mix(seed | 0);
  }

  uniform(low = 0, high = 1): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return low + ((high - low) * (mix(this.state) >>> 0)) / 2 ** 32;
  }

  /** From 0 up to, but not including, `count`. */
  integer(count: number): number {
    return Math.floor(this.uniform(0, count));
  }

  /** At most `most` different items, in random order. */
  sample<T>(items: readonly T[], most: number): T[] {
    const rest = items.slice();
    return items.slice(0, most).map(() => rest.splice(this.integer(rest.length), 1)[0]);
  }

  normal(sigma = 1): number {
    return sigma * Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(this.uniform(0, 2 * Math.PI));
  }

  normalVector(sigma = 1): Vector {
    return [this.normal(sigma), this.normal(sigma), this.normal(sigma)];
  }

  /** Uniform over all orientations. */
  rotation(): Quaternion {
    return normalized([this.normal(), ...this.normalVector()]);
  }
}

function mix(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
