import { readBeacons } from '../../../host/formats/beacons-file.js';
import { readCameras } from '../../../host/formats/cameras-file.js';
import { poseChoices, posesOf } from '../../../host/formats/pose-columns.js';
import { readSightings } from '../../../host/formats/sightings-file.js';
import { readTable } from '../../../host/formats/table.js';
import { distance } from '../../../host/math/vector.js';
import { fitPoints } from '../../../host/solve/fit-points.js';
import { dataPath } from '../../support/needs.js';

export const AERIAL_CENTRE = [39795.45, 27476.46, 7572.69];
export const ZHANG = { fx: 832.5, fy: 832.53, cx: 303.959, cy: 206.585, skew: 0.204494, k1: -0.228601, k2: 0.190353 };
export const LIBMV_CERES_RMS = 1.303804;

/** Sightings, cameras and beacons. */
export const recording = async (folder, beacons = 'beacons.csv') => [
  await readSightings(dataPath(`${folder}/sightings.csv`)),
  await readCameras(dataPath(`${folder}/cameras.csv`)),
  await readBeacons(dataPath(`${folder}/${beacons}`)),
];

/** The distance to the reference in each frame of starry-night with six or more beacons; Infinity with no pose. */
export async function starryNightErrors(poses) {
  const columns = { frame: 'name', beacons: 'integer' };
  const table = await readTable(dataPath('starry-night/reference_poses.csv'), {
    kind: 'poses',
    columns,
    choices: poseChoices(),
  });
  const found = new Map(poses.map(({ frame, pose }) => [frame, pose]));
  return posesOf(table).flatMap((reference, row) => {
    const pose = found.get(table.columns.frame[row]);
    return table.columns.beacons[row] < 6 ? [] : pose ? distance(pose, reference) : Number.POSITIVE_INFINITY;
  });
}

/** Fits the true beacons onto the found ones, leaving out those that the calibration left unmoved. */
export function fitToTruth(found, truth, options) {
  const placed = found.flatMap(({ flag }, i) => (flag && flag !== 'anchor' ? [] : i));
  const [from, to] = [truth, found].map((beacons) => placed.map((i) => beacons[i].position));
  return fitPoints(from, to, options);
}

/** Each coordinate's true error over its stated standard deviation. */
export const errorsInSigmas = (found, truth, place = (position) => position) =>
  found.flatMap(({ position, sigmas, flag }, i) =>
    flag ? [] : place(truth[i].position).map((part, axis) => Math.abs(part - position[axis]) / sigmas[axis]),
  );
