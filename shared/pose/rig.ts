import { Int, Ints, List, list, max, Real, Reals, reals } from '../math/numeric.js';
import { Transform } from '../math/transform.js';
import { squaredDistance } from '../math/vector.js';

/** A hash of a list of diodes, to tell cheaply that it is the same as last time. Never 0 for up to five. */
export function keyOfDiodes(sensors: Ints, count: Int): Int {
  let key: Int = 1;
  for (let i: Int = 0; i < count; i++) key = (key * 33 + sensors[i]) | 0;
  return key;
}

/** Where the diodes sit on the tracked body. */
export class Rig {
  readonly positions: List<Reals>;
  /** The unit direction that each diode faces; zero where that is not known. */
  readonly normals: List<Reals>;
  private knownRadius: Real = 0;
  /** Its z axis stays near the vertical. */
  upright: boolean = false;
  readonly rigFromImu: Transform = new Transform();
  /** A sample describes the instant this many seconds before its time. */
  imuLag: Real = 0;
  gyroScale: Real = 1;

  constructor(count: Int) {
    this.positions = list<Reals>(count);
    this.normals = list<Reals>(count);
    for (let i: Int = 0; i < count; i++) {
      this.positions[i] = reals(3);
      this.normals[i] = reals(3);
    }
  }

  /** About the square of half its width. Ask only once the positions are filled in. */
  squaredRadius(): Real {
    if (this.knownRadius > 0) return this.knownRadius;
    let widest: Real = 0;
    for (let i: Int = 1; i < this.positions.length; i++) {
      widest = max(widest, squaredDistance(this.positions[i], this.positions[0]));
    }
    this.knownRadius = widest * 0.25;
    return this.knownRadius;
  }
}
