// Rotations as values, for code outside the hot loops.
import {
  matrixFromQuaternion,
  multiplyQuaternions,
  normalizeQuaternion,
  quaternionFromMatrix,
  quaternionFromRotationVector,
  rotationVectorFromQuaternion,
} from '../../shared/math/rotation.js';
import { applyMatrix } from '../../shared/math/vector.js';
import { norm, scale, type Vector } from './vector.js';

export type Quaternion = [w: number, x: number, y: number, z: number];

export const conjugate = (q: Quaternion): Quaternion => [q[0], -q[1], -q[2], -q[3]];

export function multiply(a: Quaternion, b: Quaternion): Quaternion {
  const product: Quaternion = [1, 0, 0, 0];
  multiplyQuaternions(product, a, b);
  return product;
}

/** Unit length, with w >= 0. */
export function normalized(q: Quaternion): Quaternion {
  const result: Quaternion = [...q];
  normalizeQuaternion(result);
  return result;
}

/** Nine numbers, row by row. */
export function toMatrix(q: Quaternion): number[] {
  const matrix = [1, 0, 0, 0, 1, 0, 0, 0, 1];
  matrixFromQuaternion(matrix, q);
  return matrix;
}

/** For a true rotation matrix. A noisy one goes through `nearestRotation`. */
export function fromMatrix(matrix: ArrayLike<number>): Quaternion {
  const q: Quaternion = [1, 0, 0, 0];
  quaternionFromMatrix(q, matrix);
  return q;
}

export function fromRotationVector(turn: Vector): Quaternion {
  const q: Quaternion = [1, 0, 0, 0];
  quaternionFromRotationVector(q, turn[0], turn[1], turn[2]);
  return q;
}

export function toRotationVector(q: Quaternion): Vector {
  const turn: Vector = [0, 0, 0];
  rotationVectorFromQuaternion(turn, q);
  return turn;
}

export function rotate(q: Quaternion, v: Vector): Vector {
  const result: Vector = [0, 0, 0];
  applyMatrix(result, toMatrix(q), v);
  return result;
}

export const angleBetween = (a: Quaternion, b: Quaternion): number => norm(toRotationVector(multiply(conjugate(a), b)));

export function slerp(a: Quaternion, b: Quaternion, share: number): Quaternion {
  return multiply(a, fromRotationVector(scale(toRotationVector(multiply(conjugate(a), b)), share)));
}
