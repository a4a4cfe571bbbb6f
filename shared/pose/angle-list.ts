import { Int, Ints, ints, Real, Reals, reals } from '../math/numeric.js';

/** Angles to fit one pose to. */
export class AngleList {
  count: Int = 0;
  /** Twice the station's slot, plus the axis. */
  readonly planes: Ints;
  readonly sensors: Ints;
  readonly angles: Reals;

  constructor(capacity: Int) {
    this.planes = ints(capacity);
    this.sensors = ints(capacity);
    this.angles = reals(capacity);
  }

  add(plane: Int, sensor: Int, angle: Real): void {
    this.put(this.count++, plane, sensor, angle);
  }

  /** The last angle takes its place. */
  remove(at: Int): void {
    const last: Int = --this.count;
    this.put(at, this.planes[last], this.sensors[last], this.angles[last]);
  }

  private put(at: Int, plane: Int, sensor: Int, angle: Real): void {
    this.planes[at] = plane;
    this.sensors[at] = sensor;
    this.angles[at] = angle;
  }
}
