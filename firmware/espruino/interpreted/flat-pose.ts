import { multiplyQuaternions, normalizeQuaternion, quaternionFromMatrix } from '../../../shared/math/rotation.js';
import { addScaled, applyMatrix } from '../../../shared/math/vector.js';
import { fourPointHomography, poseFromHomography } from '../../../shared/pose/homography.js';
import type { InterpretedSettings } from '../settings.js';

/** A pose whose diodes miss their rays by more than this, in metres at the rig, comes from a false hit. */
const LARGEST_MISS = 0.004;

/** x, y, z, qw, qx, qy, qz and rms in the station's frame, from the angles of two sweeps. Undefined when none fits. */
export function flatPose(first: number[], second: number[], rig: InterpretedSettings): number[] | undefined {
  const points = rig.points;
  const image: number[] = [];
  const h = new Float64Array(9);
  const m = new Float64Array(9);
  const position = [0, 0, 0];
  const quaternion = [1, 0, 0, 0];
  for (let i = 0; i < 4; i++) image.push(-Math.tan(first[i]), Math.tan(second[i]));
  fourPointHomography(h, points, image);
  if (!poseFromHomography(m, position, h)) return undefined;
  let sum = 0;
  for (let i = 0; i < 8; i += 2) {
    const x = points[i];
    const y = points[i + 1];
    const z = m[6] * x + m[7] * y + position[2];
    const u = (m[0] * x + m[1] * y + position[0]) / z + image[i];
    const v = (m[3] * x + m[4] * y + position[1]) / z + image[i + 1];
    sum += u * u + v * v;
  }
  const rms = Math.sqrt(sum / 8);
  if (!(rms * -position[2] < LARGEST_MISS)) return undefined;
  quaternionFromMatrix(quaternion, m);
  if (rig.planeFromRig) moveToRig(position, quaternion, m, rig.planeFromRig);
  return position.concat(quaternion, rms);
}

function moveToRig(position: number[], quaternion: number[], matrix: Float64Array, planeFromRig: number[]): void {
  const shift = [0, 0, 0];
  applyMatrix(shift, matrix, planeFromRig);
  addScaled(position, position, shift, 1);
  multiplyQuaternions(quaternion, quaternion, planeFromRig.slice(3));
  normalizeQuaternion(quaternion);
}
