// From afar, a flat set of diodes looks the same when reflected in depth. Reflecting it in its own plane as well
// makes that a rigid pose: the two reflections are the turn v m, for the unit line of sight v and the normal m.
import { Int, Ints, Real, Reals, real, reals } from '../math/numeric.js';
import { multiplyQuaternions, setQuaternion } from '../math/rotation.js';
import { Transform } from '../math/transform.js';
import { addScaled, applyMatrix, clear, crossInto, dot, normalize } from '../math/vector.js';
import { Rig } from './rig.js';
import { Triangle } from './triangle.js';

/** With less `tilt` than this, sin^2 of 3 degrees, a pose and its mirror image count as one. */
export const SAME_POSE_TILT: Real = 0.0027;
/** The log of the odds at which one of the two is believed. */
export const DECISIVE_EVIDENCE: Real = 8;

export class Mirror {
  /** The mirrored pose. */
  readonly worldFromRig: Transform = new Transform();
  /** The squared sine of the angle between the normal and the line of sight: half the turn between the two poses. */
  tilt: Real = 0;
  readonly sight: Reals = reals(3);
  private readonly rig: Rig;
  private readonly triangle: Triangle = new Triangle();
  private readonly centre: Reals = reals(3);
  private readonly worldCentre: Reals = reals(3);
  private readonly scratch: Reals = reals(3);
  private readonly turn: Reals = reals(4);

  constructor(rig: Rig) {
    this.rig = rig;
  }

  /** Takes the plane of these diodes from now on. They must not lie on a line. */
  fitPlane(sensors: Ints, count: Int): void {
    clear(this.centre);
    const share: Real = real(1) / real(count);
    for (let i: Int = 0; i < count; i++) addScaled(this.centre, this.centre, this.rig.positions[sensors[i]], share);
    this.triangle.spanWidest(this.rig.positions, sensors, count);
  }

  reflect(worldFromRig: Transform, viewpoint: Reals): void {
    const out: Transform = this.worldFromRig;
    const scratch: Reals = this.scratch;
    worldFromRig.apply(this.worldCentre, this.centre);
    addScaled(this.sight, this.worldCentre, viewpoint, -1);
    normalize(this.sight);
    applyMatrix(scratch, worldFromRig.matrix, this.triangle.normal);
    const cosine: Real = dot(this.sight, scratch);
    crossInto(scratch, this.sight, scratch);
    this.tilt = dot(scratch, scratch);
    setQuaternion(this.turn, -cosine, scratch[0], scratch[1], scratch[2]);
    multiplyQuaternions(out.quaternion, this.turn, worldFromRig.quaternion);
    out.refresh();
    applyMatrix(scratch, out.matrix, this.centre);
    addScaled(out.position, this.worldCentre, scratch, -1);
  }
}
