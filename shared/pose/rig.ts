import { Int, List, list, Reals, reals } from '../math/numeric.js';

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
}
