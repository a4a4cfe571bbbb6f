// Poses from simulated or real light through the whole host chain, and their errors.
import { inputFrom } from '../../host/formats/io/input.js';
import { positionOf, rotationOf } from '../../host/math/pose.js';
import { angleBetween } from '../../host/math/quaternion.js';
import { DEGREE, MILLIMETRE } from '../../host/math/units.js';
import { distance } from '../../host/math/vector.js';
import { deckBytes, pulsesCsv } from '../../host/simulate/lighthouse/index.js';
import { track } from '../../host/track/track.js';
import { dataPath } from './needs.js';

export async function posesOf(source, options) {
  const poses = [];
  for await (const batch of track(source, options).batches()) poses.push(...batch);
  return poses;
}

/** How far apart two poses are. */
export const apart = (a, b) => ({
  mm: distance(positionOf(a), positionOf(b)) / MILLIMETRE,
  degrees: angleBetween(rotationOf(a), rotationOf(b)) / DEGREE,
});

/** Each pose comes with its error in `mm` and `degrees`. A room's stations are given to the tracker unless others are. */
export async function trackScene(scene, seconds, options = {}) {
  const light =
    scene.stations[0].version === 2
      ? deckBytes(scene, { seconds })
      : Buffer.from([...pulsesCsv(scene, { seconds })].join(''));
  const stations = scene.stations.length > 1 ? scene.stations : undefined;
  const poses = await posesOf(inputFrom('scene', [light]), { rig: scene.rig, stations, ...options });
  return poses.map((pose) => ({ ...pose, ...apart(pose.pose, scene.motion(pose.t)) }));
}

export const column = (rows, name) => rows.map((row) => row[name]);
export const largest = (rows, name) => rows.reduce((most, row) => Math.max(most, row[name]), Number.NEGATIVE_INFINITY);
export const between = (poses, from, to) => poses.filter(({ t }) => t >= from && t < to);
export const unflagged = (poses) => poses.filter(({ flags }) => !flags.includes('ambiguous'));

/** From each pose to the next. */
export const stepsOf = (poses) =>
  poses.slice(1).map(({ t, pose }, i) => ({ seconds: t - poses[i].t, ...apart(pose, poses[i].pose) }));

export const quiet = (poses) => poses.filter(({ flags }) => flags.length === 0);

/** The steps under 40 ms between unflagged poses, each less what the faster of its two ends covers in that time. */
export const jumpsOf = (poses) =>
  stepsOf(poses).flatMap(({ seconds, mm, degrees }, i) => {
    const ends = poses.slice(i, i + 2);
    const fastest = (from) => Math.max(...ends.map(({ velocity }) => Math.hypot(...velocity.slice(from, from + 3))));
    if (seconds >= 0.04 || quiet(ends).length < 2) return [];
    return { mm: mm - (fastest(0) * seconds) / MILLIMETRE, degrees: degrees - (fastest(3) * seconds) / DEGREE };
  });

/** `station` is the nearer one unless named. */
export const controllerOptions = (station = 'C33B4DE1') => ({ rig: dataPath('redox-v1/controller.json'), station });

export const jitterPoses = (name) =>
  posesOf(dataPath(`bitcraze-mocap/${name}/angles.csv`), {
    rig: 'lighthouse-deck',
    stations: dataPath(`bitcraze-mocap/${name}/system-config.yaml`),
  });

/** False hits on diodes 0 and 1, this many radians from the true ones. */
export const withReflections = (scene, offset) => ({
  ...scene,
  reflections: ({ sensor }) => (sensor < 2 ? [offset] : []),
});
