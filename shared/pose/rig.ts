import { Int, List, list, max, Real, Reals, reals } from '../math/numeric.js';
import { squaredDistance } from '../math/vector.js';

/** Where the diodes sit on the tracked body. */
export class Rig {
  readonly positions: List<Reals>;
  /** The unit direction that each diode faces; zero where that is not known. */
  readonly normals: List<Reals>;

  constructor(count: Int) {
    this.positions = list<Reals>(count);
    this.normals = list<Reals>(count);
    for (let i: Int = 0; i < count; i++) {
      this.positions[i] = reals(3);
      this.normals[i] = reals(3);
    }
  }

  /** About the square of half its width. */
  squaredRadius(): Real {
    let widest: Real = 0;
    for (let i: Int = 1; i < this.positions.length; i++) {
      widest = max(widest, squaredDistance(this.positions[i], this.positions[0]));
    }
    return widest * 0.25;
  }
}
