// Euler angles as the turns about x, y and z, to and from a matrix of nine numbers, row by row.
import * as core from '../../shared/math/euler.js';
import { type Vector, vectorOf } from './vector.js';

/** R = Rz(roll) Rx(pitch) Ry(yaw), as in Wetzstein and Lanman. */
export const matrixFromPitchYawRoll = (angles: Vector): number[] => [
  ...core.matrixFromPitchYawRoll(Float64Array.from(angles)),
];

export const pitchYawRollFromMatrix = (matrix: ArrayLike<number>): Vector =>
  vectorOf(core.pitchYawRollFromMatrix(Float64Array.from(matrix)));

/** R = Rz(kappa) Ry(alpha) Rx(omega), as in Azuma and Ward. */
export const matrixFromOmegaAlphaKappa = (angles: Vector): number[] => [
  ...core.matrixFromOmegaAlphaKappa(Float64Array.from(angles)),
];

export const omegaAlphaKappaFromMatrix = (matrix: ArrayLike<number>): Vector =>
  vectorOf(core.omegaAlphaKappaFromMatrix(Float64Array.from(matrix)));
