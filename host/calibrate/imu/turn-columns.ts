import { type Quaternion, rotate } from '../../math/quaternion.js';

/** Overwrites a 3 x 3 matrix M, stored row by row, with R M. */
export function turnColumns(matrix: Float64Array, rotation: Quaternion): void {
  for (let k = 0; k < 3; k++) {
    [matrix[k], matrix[3 + k], matrix[6 + k]] = rotate(rotation, [matrix[k], matrix[3 + k], matrix[6 + k]]);
  }
}
