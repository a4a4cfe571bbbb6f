import { type Reals, sqrt } from '../../../shared/math/numeric.js';
import { multiplyQuaternions, normalizeQuaternion, quaternionFromMatrix } from '../../../shared/math/rotation.js';
import { addScaled, applyMatrix } from '../../../shared/math/vector.js';
import { fourPointHomography, poseFromHomography } from '../../../shared/pose/homography.js';
import { makeRigid } from '../../../shared/pose/rigid-homography.js';
import { FLAG_AMBIGUOUS, FLAG_UNCALIBRATED } from '../../../shared/track/fix.js';
import type { InterpretedSettings } from '../settings.js';

/** A false hit leaves more than this. */
const LARGEST_RMS = 0.002;
/** The mirrored pose is ruled out when it leaves this many times the residual, and the noise. */
const CLEAR_RATIO = 3;
const HITS = 8;

/** Espruino makes and indexes a short plain array more quickly than a typed one, and the core takes either there. */
type Numbers = number[] & Reals;

/**
 * x, y, z, qw, qx, qy, qz, rms, hits and flags, from the diodes' tangents. Undefined when no pose fits.
 * `noise` is that of an angle.
 */
export function flatPose(image: number[], rig: InterpretedSettings, noise: number): number[] | undefined {
  const h = [0, 0, 0, 0, 0, 0, 0, 0, 0] as Numbers;
  const matrix = [0] as Numbers;
  const position = [0, 0, 0] as Numbers;
  const quaternion = [1, 0, 0, 0] as Numbers;
  fourPointHomography(h, rig.points as Numbers, image as Numbers);
  const changes = [0] as Numbers;
  makeRigid(h, changes);
  if (!poseFromHomography(matrix, position, h)) return undefined;
  // A change of perspective moves a diode's image in proportion to its radius on the rig and in the image.
  const gain = rig.spread / (h[8] * position[2]);
  const rms = sqrt((changes[0] * changes[0] + changes[1] * changes[1]) * gain * gain);
  if (!(rms < LARGEST_RMS)) return undefined;
  const mirrored = (changes[2] * changes[2] + changes[3] * changes[3]) * gain * gain;
  const clear = mirrored > CLEAR_RATIO * CLEAR_RATIO * (rms * rms + noise * noise);
  quaternionFromMatrix(quaternion, matrix);
  if (rig.planeFromRig) moveToRig(position, quaternion, matrix, rig.planeFromRig as Numbers);
  return position.concat(quaternion, rms, HITS, clear ? FLAG_UNCALIBRATED : FLAG_UNCALIBRATED | FLAG_AMBIGUOUS);
}

function moveToRig(position: Reals, quaternion: Reals, matrix: Reals, planeFromRig: Reals): void {
  const shift = [0, 0, 0] as Numbers;
  applyMatrix(shift, matrix, planeFromRig);
  addScaled(position, position, shift, 1);
  multiplyQuaternions(quaternion, quaternion, planeFromRig.slice(3));
  normalizeQuaternion(quaternion);
}
