import { Station } from '../lighthouse/station.js';
import { sweepAngle } from '../lighthouse/sweep-model.js';
import { Int, Real, Reals, reals, sqrt } from '../math/numeric.js';
import { Transform } from '../math/transform.js';
import { applyMatrix } from '../math/vector.js';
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
  private readonly point: Reals = reals(3);

  constructor(rig: Rig) {
    this.rig = rig;
  }

  /** The innermost call of every solver, so its small products are written out. */
  predict(worldFromRig: Transform, station: Station, axis: Int, sensor: Int): Real {
    const r: Reals = worldFromRig.matrix;
    const s: Reals = station.worldFromStation.matrix;
    const diode: Reals = this.rig.positions[sensor];
    const point: Reals = this.point;
    const leverX: Real = r[0] * diode[0] + r[1] * diode[1] + r[2] * diode[2];
    const leverY: Real = r[3] * diode[0] + r[4] * diode[1] + r[5] * diode[2];
    const leverZ: Real = r[6] * diode[0] + r[7] * diode[1] + r[8] * diode[2];
    const x: Real = worldFromRig.position[0] + leverX - station.worldFromStation.position[0];
    const y: Real = worldFromRig.position[1] + leverY - station.worldFromStation.position[1];
    const z: Real = worldFromRig.position[2] + leverZ - station.worldFromStation.position[2];
    this.range = sqrt(x * x + y * y + z * z);
    const normal: Reals = this.rig.normals[sensor];
    let facing: Real = 0;
    for (let i: Int = 0; i < 3; i++) {
      facing -= normal[i] * (r[i] * x + r[i + 3] * y + r[i + 6] * z);
      point[i] = s[i] * x + s[i + 3] * y + s[i + 6] * z;
    }
    this.visible = point[2] < 0 && facing > this.range * REARMOST_COSINE;

    const angle: Real = sweepAngle(station, axis, point, point);
    const jacobian: Reals = this.jacobian;
    applyMatrix(jacobian, s, point);
    jacobian[3] = leverY * jacobian[2] - leverZ * jacobian[1];
    jacobian[4] = leverZ * jacobian[0] - leverX * jacobian[2];
    jacobian[5] = leverX * jacobian[1] - leverY * jacobian[0];
    return angle;
  }
}
