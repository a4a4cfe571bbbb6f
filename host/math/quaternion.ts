// Rotations as values, for code outside the hot loops. The arithmetic is the core's, reached through typed arrays.
import {
  matrixFromQuaternion,
  multiplyQuaternions,
  normalizeQuaternion,
  quaternionFromMatrix,
  quaternionFromRotationVector,
  rotationVectorFromQuaternion,
  setQuaternion,
} from '../../shared/math/rotation.js';
import { applyMatrix, setVector } from '../../shared/math/vector.js';
import { norm, scale, type Vector, vectorOf } from './vector.js';

export type Quaternion = [w: number, x: number, y: number, z: number];

const first = new Float64Array(4);
const second = new Float64Array(4);
const matrix = new Float64Array(9);

function load(into: Float64Array, q: Quaternion): Float64Array {
  setQuaternion(into, q[0], q[1], q[2], q[3]);
  return into;
}

/** The first four numbers of one of the core's arrays. */
export const quaternionOf = (values: ArrayLike<number>): Quaternion => [values[0], values[1], values[2], values[3]];

export const conjugate = (q: Quaternion): Quaternion => [q[0], -q[1], -q[2], -q[3]];

export function multiply(a: Quaternion, b: Quaternion): Quaternion {
  multiplyQuaternions(first, load(first, a), load(second, b));
  return quaternionOf(first);
}

/** Unit length, with w >= 0. */
export function normalized(q: Quaternion): Quaternion {
  normalizeQuaternion(load(first, q));
  return quaternionOf(first);
}

/** Nine numbers, row by row. */
export function toMatrix(q: Quaternion): number[] {
  const m = matrix;
  matrixFromQuaternion(m, load(first, q));
  return [m[0], m[1], m[2], m[3], m[4], m[5], m[6], m[7], m[8]];
}

/** For a true rotation matrix. A noisy one goes through `nearestRotation`. */
export function fromMatrix(rotation: ArrayLike<number>): Quaternion {
  matrix.set(rotation);
  quaternionFromMatrix(first, matrix);
  return quaternionOf(first);
}

export function fromRotationVector(turn: Vector): Quaternion {
  quaternionFromRotationVector(first, turn[0], turn[1], turn[2]);
  return quaternionOf(first);
}

export function toRotationVector(q: Quaternion): Vector {
  rotationVectorFromQuaternion(second, load(first, q));
  return vectorOf(second);
}

export function rotate(q: Quaternion, v: Vector): Vector {
  matrixFromQuaternion(matrix, load(first, q));
  setVector(second, v[0], v[1], v[2]);
  applyMatrix(second, matrix, second);
  return vectorOf(second);
}

export const angleBetween = (a: Quaternion, b: Quaternion): number => norm(toRotationVector(multiply(conjugate(a), b)));

export function slerp(a: Quaternion, b: Quaternion, share: number): Quaternion {
  return multiply(a, fromRotationVector(scale(toRotationVector(multiply(conjugate(a), b)), share)));
}
