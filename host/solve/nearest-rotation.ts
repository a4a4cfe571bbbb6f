// The rotation S that minimises sum (r_ij - s_ij)^2 maximises sum r_ij s_ij, which is a quadratic form q' A q in the
// unit quaternion of S. So q is the eigenvector of the largest eigenvalue of A.
// Goldfeather, "Using Quadratic Forms to Correct Orientation Errors in Tracking".
import { InputError, NoAnswerError } from '../errors.js';
import { normalized, type Quaternion, quaternionOf, toMatrix } from '../math/quaternion.js';
import { SymmetricEigen } from './symmetric-eigen.js';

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

const form = new Float64Array(16);
const eigen = new SymmetricEigen(4);

/** One of the nearest rotations, for callers that judge the gap themselves. */
export function anyNearestRotation(matrix: ArrayLike<number>): NearestRotation {
  let magnitude = 0;
  for (let i = 0; i < 9; i++) magnitude = Math.max(magnitude, Math.abs(matrix[i]));
  fillForm(matrix);
  // Squares of the entries must neither overflow nor vanish.
  for (let i = 0; i < form.length; i++) form[i] /= magnitude || 1;
  eigen.forget();
  eigen.decompose(form);
  const { values, vectors } = eigen;
  const [first, second] = [0, 1, 2, 3].sort((a, b) => values[b] - values[a]);
  const quaternion = normalized(quaternionOf(vectors.subarray(4 * first)));
  const nearest = toMatrix(quaternion);
  return {
    matrix: nearest,
    quaternion,
    eigenvalue: values[first] * magnitude,
    distance: Math.sqrt(nearest.reduce((sum, entry, i) => sum + (entry - matrix[i]) ** 2, 0)),
    gap: (values[first] - values[second]) * magnitude,
  };
}

function fillForm(r: ArrayLike<number>): void {
  form[0] = r[0] + r[4] + r[8];
  form[5] = r[0] - r[4] - r[8];
  form[10] = r[4] - r[0] - r[8];
  form[15] = r[8] - r[0] - r[4];
  form[1] = form[4] = r[7] - r[5];
  form[2] = form[8] = r[2] - r[6];
  form[3] = form[12] = r[3] - r[1];
  form[6] = form[9] = r[3] + r[1];
  form[7] = form[13] = r[6] + r[2];
  form[11] = form[14] = r[7] + r[5];
}
