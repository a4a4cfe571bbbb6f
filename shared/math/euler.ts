// Euler angles as the turns about x, y and z, in that order of storage. At gimbal lock the turn about z takes it all.
import { atan2, Int, Real, Reals, reals, sqrt } from './numeric.js';
import { matrixFromQuaternion, multiplyQuaternions, quaternionFromRotationVector } from './rotation.js';
import { setVector } from './vector.js';

const LOCKED: Real = 1e-7;

/** Rz Ry Rx, or Rz Rx Ry. */
function matrixFromTurns(angles: Reals, xFirst: boolean): Reals {
  const q: Reals = reals(4);
  const turn: Reals = reals(4);
  const matrix: Reals = reals(9);
  quaternionFromRotationVector(q, 0, 0, angles[2]);
  for (let step: Int = 0; step < 2; step++) {
    const aboutX: boolean = (step === 1) === xFirst;
    quaternionFromRotationVector(turn, aboutX ? angles[0] : 0, aboutX ? 0 : angles[1], 0);
    multiplyQuaternions(q, q, turn);
  }
  matrixFromQuaternion(matrix, q);
  return matrix;
}

/** R = Rz(roll) Rx(pitch) Ry(yaw), from pitch, yaw, roll: Wetzstein and Lanman, equation 18. */
export function matrixFromPitchYawRoll(angles: Reals): Reals {
  return matrixFromTurns(angles, false);
}

/** Wetzstein and Lanman, equation 19. */
export function pitchYawRollFromMatrix(m: Reals): Reals {
  const angles: Reals = reals(3);
  const level: Real = sqrt(m[6] * m[6] + m[8] * m[8]);
  if (level > LOCKED) setVector(angles, atan2(m[7], level), atan2(-m[6], m[8]), atan2(-m[1], m[4]));
  else setVector(angles, atan2(m[7], level), 0, atan2(m[3], m[0]));
  return angles;
}

/** R = Rz(kappa) Ry(alpha) Rx(omega), from omega, alpha, kappa: Azuma and Ward, section 6.1. */
export function matrixFromOmegaAlphaKappa(angles: Reals): Reals {
  return matrixFromTurns(angles, true);
}

export function omegaAlphaKappaFromMatrix(m: Reals): Reals {
  const angles: Reals = reals(3);
  const level: Real = sqrt(m[7] * m[7] + m[8] * m[8]);
  if (level > LOCKED) setVector(angles, atan2(m[7], m[8]), atan2(-m[6], level), atan2(m[3], m[0]));
  else setVector(angles, 0, atan2(-m[6], level), atan2(-m[1], m[4]));
  return angles;
}
