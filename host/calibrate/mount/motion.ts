// Whether the motion determines S. Shifting S by p moves the sensor by R_i p, and M takes up whatever part of that is
// the same in every pair. So p is determined only if the head's turns move it: turns about two axes are needed.
import { type Pose, positionOf, rotationOf } from '../../math/pose.js';
import { toMatrix } from '../../math/quaternion.js';
import { scatter, type Vector } from '../../math/vector.js';
import type { PosePair } from '../../model/mount.js';
import { eigenpairs } from '../../solve/symmetric-eigen.js';
import { sensorRange } from './noise.js';
import type { Noise } from './residuals.js';

/** Noise alone spreads the quieter tracker by at most one standard deviation of the residual. */
const SIGMAS_OF_MOTION = 3;
/** Radians. Less is no turn, however clean the data. */
const LEAST_SPREAD = 1e-3;
/** Of the sensor's range. Less is jitter. */
const LEAST_TRAVEL_SHARE = 0.02;

export interface Swing {
  axis: Vector;
  spread: number;
}

/** Three axes of the body, each with the RMS angle by which the poses swing it: the least swung one first. */
export function turnSpreads(poses: readonly Pose[]): Swing[] {
  const mean = new Float64Array(9);
  for (const pose of poses) {
    const matrix = toMatrix(rotationOf(pose));
    for (let i = 0; i < 9; i++) mean[i] += matrix[i] / poses.length;
  }
  const square = mean.map((_, entry) => {
    const [i, j] = [Math.floor(entry / 3), entry % 3];
    return mean[i] * mean[j] + mean[3 + i] * mean[3 + j] + mean[6 + i] * mean[6 + j];
  });
  return eigenpairs(square).map(({ value, vector }) => ({
    axis: vector as Vector,
    spread: Math.sqrt(Math.max(0, 1 - value)),
  }));
}

export function axisName(axis: Vector): string {
  const largest = axis.reduce((best, part) => (Math.abs(part) > Math.abs(best) ? part : best));
  if (Math.abs(largest) > 0.99) return 'xyz'[axis.indexOf(largest)];
  return `(${axis.map((part) => (part * Math.sign(largest)).toFixed(2)).join(', ')})`;
}

export const headTravels = (pairs: readonly PosePair[]): boolean =>
  scatter(pairs.map((pair) => positionOf(pair.worldFromHead))) > LEAST_TRAVEL_SHARE * sensorRange(pairs);

export type Motion = { kind: 'general' | 'translation' | 'still' } | { kind: 'one-axis'; axis: Vector };

/** Only what both trackers show, by more than the noise, counts as motion. */
export function motionOf(pairs: readonly PosePair[], noise: Noise): Motion {
  const heads = pairs.map((pair) => pair.worldFromHead);
  const [head, sensor] = [heads, pairs.map((pair) => pair.sourceFromSensor)].map(turnSpreads);
  // The fit has absorbed the noise of two pairs.
  const sigmas = (SIGMAS_OF_MOTION * pairs.length) / Math.max(1, pairs.length - 2);
  const swings = (axis: number): boolean =>
    Math.min(head[axis].spread, sensor[axis].spread) > Math.max(LEAST_SPREAD, sigmas * noise.rotation);
  if (swings(0)) return { kind: 'general' };
  if (swings(2)) return { kind: 'one-axis', axis: head[0].axis };
  return { kind: headTravels(pairs) ? 'translation' : 'still' };
}
