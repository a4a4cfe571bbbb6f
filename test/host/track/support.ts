import { readFileSync } from 'node:fs';
import { positionOf } from '../../../host/math/pose.js';
import { mean, median } from '../../../host/math/statistics.js';
import { MILLIMETRE } from '../../../host/math/units.js';
import { centroid, distance, dot, subtract } from '../../../host/math/vector.js';
import { eigenpairs } from '../../../host/solve/symmetric-eigen.js';
import { track } from '../../../host/track/track.js';
import { dataPath } from '../../support/needs.js';

export async function tracked(source, options) {
  const tracking = track(source, options);
  const poses = [];
  for await (const pose of tracking) poses.push(pose);
  return { poses, positions: poses.map(({ pose }) => positionOf(pose)), summary: tracking.summary() };
}

export const reference = (folder) => JSON.parse(readFileSync(dataPath(`${folder}/reference.json`), 'utf8'));

/** For each row of the VRduino's recording, how far the method is from the reference solution. */
export async function vrduinoErrors(method) {
  const { positions } = await tracked(dataPath('vrduino/clock_ticks.csv'), { method });
  const rows = readFileSync(dataPath('vrduino/reference_poses.csv'), 'utf8').trim().split('\n').slice(1);
  const first = method === 'homography' ? 0 : 3;
  const references = rows.map((row) =>
    row
      .split(',')
      .slice(first, first + 3)
      .map((cell) => cell * MILLIMETRE),
  );
  return positions.map((position, row) => distance(position, references[row]));
}

/** The median distance of the still headset from its independent fit, in the frame of each station. */
export async function headsetErrors(method) {
  const [fits] = Object.values(reference('libsurvive-v1').vive_cal_hmd.independent_fit);
  const errors = {};
  for (const [station, fit] of Object.entries(fits)) {
    const options = { rig: dataPath('libsurvive-v1/vive_cal_hmd.json'), station, method };
    const { positions } = await tracked(dataPath('libsurvive-v1/vive_cal_hmd.csv'), options);
    errors[station] = median(positions.map((position) => distance(position, fit.device_position_in_station_frame_m)));
  }
  return errors;
}

/** The points along their principal axes, the longest first. */
function principalCoordinates(points) {
  const centre = centroid(points);
  const offsets = points.map((point) => subtract(point, centre));
  const spread = [0, 1, 2].flatMap((i) => [0, 1, 2].map((j) => mean(offsets.map((offset) => offset[i] * offset[j]))));
  const axes = eigenpairs(spread).map(({ vector }) => vector);
  return offsets.map((offset) => axes.map((axis) => dot(offset, axis)));
}

/** The least-squares circle of x^2 + y^2 = 2 a x + 2 b y + c in the points' plane, where x and y are uncorrelated. */
export function fitCircle(points) {
  const flat = principalCoordinates(points);
  const along = (axis) =>
    mean(flat.map((p) => p[axis] * (p[0] ** 2 + p[1] ** 2))) / mean(flat.map((p) => 2 * p[axis] ** 2));
  const [a, b] = [along(0), along(1)];
  const radii = flat.map(([x, y]) => Math.hypot(x - a, y - b));
  const radius = mean(radii);
  return { radius, misses: flat.map((point, at) => Math.hypot(radii[at] - radius, point[2])) };
}

export function fitLine(points) {
  const coordinates = principalCoordinates(points);
  const along = coordinates.map(([x]) => x);
  return { length: Math.max(...along) - Math.min(...along), misses: coordinates.map(([, y, z]) => Math.hypot(y, z)) };
}
