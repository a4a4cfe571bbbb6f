// The rotation S that minimises sum (r_ij - s_ij)^2 maximises sum r_ij s_ij, which is a quadratic form q' A q in the
// unit quaternion of S. So q is the eigenvector of the largest eigenvalue of A.
// Goldfeather, "Using Quadratic Forms to Correct Orientation Errors in Tracking".
import { InputError, NoAnswerError } from '../errors.js';
import { normalized, type Quaternion, toMatrix } from '../math/quaternion.js';
import { eigenpairs } from './symmetric-eigen.js';

/** Below this gap, as a share of the largest eigenvalue, rounding would choose the answer. */
const LEAST_GAP = 1e-10;

export interface NearestRotation {
  /** Nine numbers, row by row. */
  matrix: number[];
  quaternion: Quaternion;
  /** 3 for a rotation, but also for some other matrices: `distance` is the measure to trust. */
  eigenvalue: number;
  /** The Frobenius distance from the input to `matrix`. */
  distance: number;
  /** To the second eigenvalue: 4 for a rotation, and near 0 when another rotation is almost as near. */
  gap: number;
}

/** Takes nine numbers, row by row. Throws NoAnswerError when several rotations are equally near. */
export function nearestRotation(matrix: ArrayLike<number>): NearestRotation {
  const entries = Array.from(matrix);
  if (entries.length !== 9 || !entries.every(Number.isFinite)) {
    throw new InputError('a rotation matrix is nine finite numbers. Give them in one flat list, row by row.');
  }
  const nearest = anyNearestRotation(entries);
  if (!isUnique(nearest)) {
    throw new NoAnswerError(
      'the matrix has no unique nearest rotation: it is a reflection, or its rank is below 2. Check for a flipped or missing axis.',
    );
  }
  return nearest;
}

export const isUnique = ({ gap, eigenvalue }: NearestRotation): boolean => gap > LEAST_GAP * eigenvalue;

/** One of the nearest rotations, for callers that judge the gap themselves. */
export function anyNearestRotation(matrix: ArrayLike<number>): NearestRotation {
  const entries = Array.from(matrix);
  const magnitude = Math.hypot(...entries) || 1;
  const [first, second] = eigenpairs(quadraticForm(entries.map((entry) => entry / magnitude)));
  const quaternion = normalized(first.vector as Quaternion);
  const nearest = toMatrix(quaternion);
  return {
    matrix: nearest,
    quaternion,
    eigenvalue: first.value * magnitude,
    distance: Math.hypot(...nearest.map((entry, i) => entry - entries[i])),
    gap: (first.value - second.value) * magnitude,
  };
}

function quadraticForm([r11, r12, r13, r21, r22, r23, r31, r32, r33]: number[]): number[] {
  return [
    [r11 + r22 + r33, r32 - r23, r13 - r31, r21 - r12],
    [r32 - r23, r11 - r22 - r33, r21 + r12, r31 + r13],
    [r13 - r31, r21 + r12, r22 - r11 - r33, r32 + r23],
    [r21 - r12, r31 + r13, r32 + r23, r33 - r11 - r22],
  ].flat();
}
