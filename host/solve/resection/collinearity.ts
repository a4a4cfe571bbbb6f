// Azuma and Ward's collinearity condition says that a beacon lies on its sighting's ray. The residual here is the image
// error, where the noise is, and not their G, which is singular for a level ray and cannot tell ahead from behind:
//   r = project(R(t)' (X - p(t))) - (u, v),   with p(t) = p + velocity t and R(t) = exp(spin t) R.
import { addScaled, crossInto, setVector } from '../../../shared/math/vector.js';
import type { PoseBlock } from '../least-squares/blocks.js';
import { Triple } from './projector.js';
import type { Survey } from './survey.js';

/** A pose block with velocity and spin has this many parameters. */
export const MOVING_SIZE = 12;
/** The error of a beacon that is not in front of its camera, in focal lengths. It pulls nowhere. */
const UNSEEN_ERROR = 20;

export class Collinearity {
  private readonly arm = new Float64Array(3);
  private readonly inRig = new Triple();
  private readonly slope = new Float64Array(3);
  private readonly moment = new Float64Array(3);
  private readonly turn = new SmallTurn();

  constructor(private readonly survey: Survey) {}

  /** Each row of `jacobian` is `width` long: the frame's parameters, and then the beacon's if it is just three longer. */
  evaluate(
    row: number,
    frame: PoseBlock,
    residual: Float64Array,
    jacobian?: Float64Array,
    width = frame.size,
  ): boolean {
    const { survey, arm, inRig } = this;
    const { values, matrix: m } = frame;
    const point = survey.points[survey.beacon[row]];
    const projector = survey.projectors[survey.camera[row]];
    const moving = frame.size === MOVING_SIZE;
    let ax = point[0] - values[0];
    let ay = point[1] - values[1];
    let az = point[2] - values[2];
    if (moving) {
      setVector(arm, ax, ay, az);
      this.windBack(values, survey.delay[row]);
      ax = arm[0];
      ay = arm[1];
      az = arm[2];
    }
    inRig.x = m[0] * ax + m[3] * ay + m[6] * az;
    inRig.y = m[1] * ax + m[4] * ay + m[7] * az;
    inRig.z = m[2] * ax + m[5] * ay + m[8] * az;
    if (!projector.project(inRig, jacobian !== undefined)) {
      residual.fill(UNSEEN_ERROR * projector.focalLength, 0, 2);
      jacobian?.fill(0, 0, 2 * width);
      return false;
    }
    residual[0] = projector.u - survey.u[row];
    residual[1] = projector.v - survey.v[row];
    if (!jacobian) return true;
    for (let axis = 0, at = 0; axis < 2; axis++, at += width) {
      const { x: sx, y: sy, z: sz } = axis === 0 ? projector.uSlope : projector.vSlope;
      const x = m[0] * sx + m[1] * sy + m[2] * sz;
      const y = m[3] * sx + m[4] * sy + m[5] * sz;
      const z = m[6] * sx + m[7] * sy + m[8] * sz;
      jacobian[at] = -x;
      jacobian[at + 1] = -y;
      jacobian[at + 2] = -z;
      jacobian[at + 3] = y * az - z * ay;
      jacobian[at + 4] = z * ax - x * az;
      jacobian[at + 5] = x * ay - y * ax;
      if (moving) this.addMotionSlopes(jacobian, at, survey.delay[row]);
      if (width === frame.size + 3) for (let i = 0; i < 3; i++) jacobian[at + frame.size + i] = -jacobian[at + i];
    }
    return true;
  }

  /** Moves the beacon so that the rig at the frame's time sees it as the moving rig did `delay` later. */
  private windBack(values: number[], delay: number): void {
    for (let i = 0; i < 3; i++) this.arm[i] -= values[7 + i] * delay;
    this.turn.set(values[10] * delay, values[11] * delay, values[12] * delay);
    this.turn.undo(this.arm);
  }

  private addMotionSlopes(jacobian: Float64Array, at: number, delay: number): void {
    const { slope, moment, turn } = this;
    for (let i = 0; i < 3; i++) {
      slope[i] = jacobian[at + i];
      moment[i] = jacobian[at + 3 + i];
    }
    turn.apply(slope);
    turn.applyLeftJacobian(moment);
    for (let i = 0; i < 3; i++) {
      jacobian[at + i] = slope[i];
      jacobian[at + 6 + i] = slope[i] * delay;
      jacobian[at + 9 + i] = moment[i] * delay;
    }
  }
}

/** exp(w), its inverse and its left Jacobian all take v to v + a w x v + b w x (w x v), for their own a and b. */
class SmallTurn {
  private readonly vector = new Float64Array(3);
  private readonly once = new Float64Array(3);
  private readonly twice = new Float64Array(3);
  /** sin a / a, (1 - cos a) / a^2 and (a - sin a) / a^3. */
  private readonly factors = new Float64Array(3);

  set(x: number, y: number, z: number): void {
    const { vector, factors } = this;
    vector[0] = x;
    vector[1] = y;
    vector[2] = z;
    const square = x * x + y * y + z * z;
    const angle = Math.sqrt(square);
    const small = angle < 1e-3;
    factors[0] = small ? 1 - square / 6 : Math.sin(angle) / angle;
    factors[1] = small ? 1 / 2 - square / 24 : (1 - Math.cos(angle)) / square;
    factors[2] = small ? 1 / 6 : (1 - factors[0]) / square;
  }

  apply(v: Float64Array): void {
    this.combine(v, this.factors[0], this.factors[1]);
  }

  undo(v: Float64Array): void {
    this.combine(v, -this.factors[0], this.factors[1]);
  }

  applyLeftJacobian(v: Float64Array): void {
    this.combine(v, this.factors[1], this.factors[2]);
  }

  private combine(v: Float64Array, a: number, b: number): void {
    crossInto(this.once, this.vector, v);
    crossInto(this.twice, this.vector, this.once);
    addScaled(v, v, this.once, a);
    addScaled(v, v, this.twice, b);
  }
}
