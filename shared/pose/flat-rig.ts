import { abs, Int, Ints, ints, max, Real, Reals, real, reals, sqrt } from '../math/numeric.js';
import { Transform } from '../math/transform.js';
import { addScaled, dot, squaredDistance } from '../math/vector.js';
import { Rig } from './rig.js';
import { Triangle } from './triangle.js';

/** The share of its width by which a diode may stand off the plane of a flat rig. */
const FLATNESS: Real = 0.01;
/** Metres by which the origin may miss the diodes' centre unnoticed. */
const OFF_CENTRE: Real = 1e-3;

/** A rig's plane, with the diodes' coordinates in it. */
export class FlatRig {
  /** False when the diodes do not share a plane. */
  flat: boolean = false;
  /** False when the rig's own frame is the plane's, as in Wetzstein and Lanman. */
  moved: boolean = false;
  readonly planeFromRig: Transform = new Transform();
  /** x0, y0, x1, y1, ... */
  readonly points: Reals;

  /** `centred` puts the plane's origin amid the diodes even if z = 0. The rigid homography is only good near it. */
  constructor(rig: Rig, centred: boolean) {
    const count: Int = rig.positions.length;
    const sensors: Ints = ints(count);
    const triangle: Triangle = new Triangle();
    const point: Reals = reals(3);
    this.points = reals(count * 2);
    let height: Real = 0;
    for (let i: Int = 0; i < count; i++) {
      sensors[i] = i;
      height = max(height, abs(rig.positions[i][2]));
      addScaled(point, point, rig.positions[i], real(-1) / real(count));
    }
    if (!triangle.spanWidest(rig.positions, sensors, count)) return;
    this.moved = height > 0 || (centred && dot(point, point) > OFF_CENTRE * OFF_CENTRE);
    if (this.moved) {
      triangle.orientation(this.planeFromRig.quaternion);
      this.planeFromRig.quaternion[0] *= -1;
      this.planeFromRig.refresh();
      this.planeFromRig.apply(point, point);
      addScaled(this.planeFromRig.position, this.planeFromRig.position, point, 1);
    }
    let width: Real = 0;
    height = 0;
    for (let i: Int = 0; i < count; i++) {
      this.planeFromRig.apply(point, rig.positions[i]);
      this.points[i * 2] = point[0];
      this.points[i * 2 + 1] = point[1];
      height = max(height, abs(point[2]));
      width = max(width, sqrt(squaredDistance(rig.positions[i], rig.positions[0])));
    }
    this.flat = height <= width * FLATNESS;
  }
}
