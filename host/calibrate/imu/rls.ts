// The matrix A that minimises sum w |z - A x|^2, by Zhao and Cook's equations 49 to 52 (their 13 and 14 are misprinted),
// and its polar decomposition (17 to 20). Vectors are columns here, so A is the transpose of theirs.

import { applyMatrix, crossInto, dot } from '../../../shared/math/vector.js';
import { conjugate, type Quaternion } from '../../math/quaternion.js';
import { AXES } from '../../model/imu.js';
import { anyNearestRotation } from '../../solve/nearest-rotation.js';
import { turnColumns } from './turn-columns.js';

/** The paper's large delta in P = delta I. Against metres it weighs as one sample of 10 micrometres. */
const DELTA = 1e10;
/** A direction with less than this share of the motion holds only noise, and is left out of the rotation. */
const FAINT_SHARE = 1e-3;

interface RlsSolution {
  rotation: Quaternion;
  /** The symmetric S of A = rotation S, row by row. */
  scaleMatrix: number[];
  /** The RMS of z - A x, each with the A from before that sample. */
  fitError: number;
  /** A reflects, and so is far from any rotation. */
  mirrored: boolean;
  /** As in Wahba's solution. It is smaller, because A has to be known along all three axes. */
  leverage: number;
}

export class RlsSolver {
  /** A, row by row. */
  readonly matrix = new Float64Array(9);
  /** P */
  private readonly inverse = Float64Array.of(DELTA, 0, 0, 0, DELTA, 0, 0, 0, DELTA);
  private squares = 0;
  private xSquares = 0;
  private weight = 0;
  private readonly spread = new Float64Array(3);
  private readonly error = new Float64Array(3);

  /** `keep` is the forgetting factor lambda. */
  add(x: Float64Array, z: Float64Array, weight = 1, keep = 1): void {
    const { matrix, inverse, spread, error } = this;
    applyMatrix(spread, inverse, x);
    applyMatrix(error, matrix, x);
    for (let i = 0; i < 3; i++) error[i] = z[i] - error[i];
    const gain = weight / (keep + weight * dot(x, spread));
    for (let i = 0; i < 3; i++) {
      for (let k = 0; k < 3; k++) {
        matrix[3 * i + k] += gain * error[i] * spread[k];
        inverse[3 * i + k] = (inverse[3 * i + k] - gain * (spread[i] * spread[k])) / keep;
      }
    }
    // A sample that A could not yet predict says nothing about the fit: it counts with the share that was predictable.
    const counted = gain * keep;
    this.squares = keep * this.squares + counted * dot(error, error);
    this.xSquares = keep * this.xSquares + weight * dot(x, x);
    this.weight = keep * this.weight + weight;
    for (let axis = 0; axis < 3; axis++) if (inverse[4 * axis] > 2 * DELTA) this.renewPrior(axis);
  }

  /** As if every z so far had been turned. */
  turn(rotation: Quaternion): void {
    turnColumns(this.matrix, rotation);
  }

  solve(): RlsSolution {
    const { matrix, weight } = this;
    const { inverse, matrix: determined } = this.withoutFaintDirections();
    // Equation 19 can give a reflection. The nearest rotation is the same factor where it does not.
    const { quaternion, eigenvalue } = anyNearestRotation(determined);
    const stretch = matrix.slice();
    turnColumns(stretch, conjugate(quaternion));
    const normal = new Float64Array(3);
    crossInto(normal, matrix, matrix.subarray(3));
    return {
      rotation: quaternion,
      scaleMatrix: Array.from(stretch),
      fitError: Math.sqrt(this.squares / weight),
      mirrored: dot(normal, matrix.subarray(6)) < 0,
      leverage: (4 * (eigenvalue / 3) ** 2) / ((inverse[0] + inverse[4] + inverse[8]) * weight),
    };
  }

  /** A copy that has also been told, weakly, that A is 0. Motion in a plane then still gives the rotation. */
  private withoutFaintDirections(): RlsSolver {
    const ridged = new RlsSolver();
    ridged.matrix.set(this.matrix);
    ridged.inverse.set(this.inverse);
    for (const axis of AXES) ridged.add(Float64Array.from(axis), new Float64Array(3), FAINT_SHARE * this.xSquares);
    return ridged;
  }

  /** Along a direction with no motion, forgetting would let P grow until it overflows. This adds the prior again. */
  private renewPrior(axis: number): void {
    const { inverse, spread } = this;
    for (let i = 0; i < 3; i++) spread[i] = inverse[3 * axis + i];
    for (let i = 0; i < 3; i++) {
      for (let k = 0; k < 3; k++) inverse[3 * i + k] -= (spread[i] * spread[k]) / (DELTA + spread[axis]);
    }
  }
}
