// Small synthetic surveys, with a camera model written apart from the solvers'.

import { turnBetween } from '../../../host/math/directions.js';
import { compose, identityPose, invert, makePose, transformPoint } from '../../../host/math/pose.js';
import { angleBetween, fromRotationVector, multiply } from '../../../host/math/quaternion.js';
import { Random } from '../../../host/math/random.js';
import { add, centroid, distance, scale, subtract } from '../../../host/math/vector.js';

export const pinhole = (name = '0', rigFromCamera = identityPose(), lens = {}) => ({
  ...{ name, fx: 800, fy: 790, cx: 320, cy: 240, skew: 0, k1: 0, k2: 0, rigFromCamera },
  ...lens,
});

export const stereo = () => [pinhole('left', [-0.15, 0, 0, 1, 0, 0, 0]), pinhole('right', [0.15, 0, 0, 1, 0, 0, 0])];

export const named = (positions, prefix = '') => positions.map((position, i) => ({ name: `${prefix}${i}`, position }));

export const cloud = (random, count, depth = 0.3) =>
  Array.from({ length: count }, () => [
    random.uniform(-0.5, 0.5),
    random.uniform(-0.5, 0.5),
    random.uniform(-depth, depth),
  ]);

export function imageOf({ fx, fy, cx, cy, skew, k1, k2, rigFromCamera }, worldFromRig, point) {
  const [X, Y, Z] = transformPoint(invert(compose(worldFromRig, rigFromCamera)), point);
  const square = (X * X + Y * Y) / (Z * Z);
  const [x, y] = [X, Y].map((part) => (part / Z) * (1 + k1 * square + k2 * square * square));
  return [fx * x + skew * y + cx, fy * y + cy];
}

/** Poses that look at `target` from about `range` below it, each rolled at random. */
export const viewsOf = (random, count, target = [0, 0, 0], range = 2, spread = 0.6) =>
  Array.from({ length: count }, () => {
    const position = add(add(target, [0, 0, -range]), [
      random.normal(spread),
      random.normal(spread),
      random.normal(0.1),
    ]);
    const roll = fromRotationVector([0, 0, random.uniform(-3, 3)]);
    return makePose(position, multiply(turnBetween([0, 0, 1], subtract(target, position)), roll));
  });

/** One row for each frame, beacon and camera that `sees`. */
export function rowsOf(poses, cameras, beacons, { random = new Random(9), noise = 0, sees = () => true } = {}) {
  return poses.flatMap((pose, frame) =>
    beacons.flatMap(({ name, position }, beacon) =>
      cameras
        .filter((_, camera) => sees(frame, beacon, camera))
        .map((camera) => {
          const [u, v] = imageOf(camera, pose, position).map((part) => part + random.normal(noise));
          return { frame: String(frame), camera: camera.name, beacon: name, u, v };
        }),
    ),
  );
}

export const columnsOf = (rows) =>
  Object.fromEntries(Object.keys(rows[0]).map((key) => [key, rows.map((row) => row[key])]));

export const shuffled = (items, random) =>
  items
    .map((item) => ({ item, key: random.uniform() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);

export const mapped = (beacons, change) => beacons.map(({ name, position }) => ({ name, position: change(position) }));

export const scaledCameras = (cameras, factor) =>
  cameras.map((camera) => ({
    ...camera,
    rigFromCamera: makePose(scale(camera.rigFromCamera, factor), camera.rigFromCamera.slice(3)),
  }));

/** The larger of the distance and the angle between two poses. */
export const poseError = (a, b) => Math.max(distance(a, b), angleBetween(a.slice(3), b.slice(3)));

/** Beacons, frames that see them all, and rough positions 2 cm off. */
export function room({ seed = 1, cameras = stereo(), frames = 30, noise = 0.3, positions, sees } = {}) {
  const random = new Random(seed);
  const truth = named(positions ?? cloud(random, 12));
  const poses = viewsOf(random, frames, centroid(truth.map(({ position }) => position)));
  const rows = rowsOf(poses, cameras, truth, { random, noise, sees });
  const rough = mapped(truth, (position) => add(position, random.normalVector(0.02)));
  return { random, cameras, truth, poses, rows, rough };
}
