import { Station } from '../lighthouse/station.js';
import { sweepAngle } from '../lighthouse/sweep-model.js';
import { Int, Real, Reals, reals, sqrt } from '../math/numeric.js';
import { Transform } from '../math/transform.js';
import { addScaled, applyMatrix, crossInto, dot } from '../math/vector.js';
import { Rig } from './rig.js';

/** A diode still answers to light from a little behind its rim: the cosine of 105 degrees. */
export const REARMOST_COSINE: Real = -0.26;

/** The angle at which a sweep should hit a diode, and how it changes with the pose. */
export class HitModel {
  /** By the step of `Transform.advance`. */
  readonly jacobian: Reals = reals(6);
  /** From the station to the diode. */
  range: Real = 0;
  /** False when the diode is behind the station or faces away from it, and for a pose with a NaN. */
  visible: boolean = false;
  readonly rig: Rig;
  private readonly lever: Reals = reals(3);
  private readonly point: Reals = reals(3);
  private readonly scratch: Reals = reals(3);

  constructor(rig: Rig) {
    this.rig = rig;
  }

  predict(worldFromRig: Transform, station: Station, axis: Int, sensor: Int): Real {
    const worldFromStation: Transform = station.worldFromStation;
    const point: Reals = this.point;
    const scratch: Reals = this.scratch;
    const jacobian: Reals = this.jacobian;
    applyMatrix(this.lever, worldFromRig.matrix, this.rig.positions[sensor]);
    addScaled(point, worldFromRig.position, this.lever, 1);
    addScaled(jacobian, worldFromStation.position, point, -1);
    this.range = sqrt(dot(jacobian, jacobian));
    applyMatrix(scratch, worldFromRig.matrix, this.rig.normals[sensor]);
    const facing: Real = dot(scratch, jacobian);
    worldFromStation.applyInverse(point, point);
    this.visible = point[2] < 0 && facing > this.range * REARMOST_COSINE;

    const angle: Real = sweepAngle(station, axis, point, point);
    applyMatrix(jacobian, worldFromStation.matrix, point);
    crossInto(scratch, this.lever, jacobian);
    for (let i: Int = 0; i < 3; i++) jacobian[i + 3] = scratch[i];
    return angle;
  }
}
