// Scores positions against the motion capture of a bitcraze-mocap folder, as the dataset's authors do: the capture's
// span maps linearly onto two marked times, each refined by a search, and a rigid fit joins the two frames.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readWalk } from '../../host/calibrate/read-walk.js';
import { calibrateStations } from '../../host/calibrate/stations/calibrate-stations.js';
import { mean } from '../../host/math/statistics.js';
import { add, subtract } from '../../host/math/vector.js';
import { fitPoints } from '../../host/solve/fit-points.js';
import { track } from '../../host/track/track.js';

/** The firmware's own results count only where its two rays passed within this of each other. */
const WIDEST_CROSSING = 0.1;

function rowsOf(folder, name) {
  const lines = readFileSync(join(folder, name), 'utf8').trim().split('\n').slice(1);
  return lines.map((line) => line.split(',').map(Number));
}

/** The Crazyflie firmware's positions, in the form that `scoreAgainstMocap` takes. */
export function firmwarePoses(folder) {
  const rows = rowsOf(folder, 'crossing_beam.csv').filter((row) => row[4] < WIDEST_CROSSING);
  return rows.map(([microseconds, x, y, z]) => ({ t: microseconds / 1e6, pose: [x, y, z, 1, 0, 0, 0] }));
}

/** The captured position at a share of the span; NaN outside it and where the markers were lost. */
function capturedAt(capture, share) {
  const time = share * capture.at(-1)[0];
  let [low, high] = [0, capture.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (capture[middle][0] <= time) low = middle;
    else high = middle;
  }
  const [a, b] = [capture[low].slice(1), capture[high].slice(1)];
  const part = share >= 0 && share <= 1 ? (time - capture[low][0]) / (capture[high][0] - capture[low][0]) : Number.NaN;
  return add(a, subtract(b, a), part);
}

/** `poses` are `{t, pose}` on the log's clock. `scale` is what would fit them best, and is not applied. Given `delays`, none are searched for. */
export function scoreAgainstMocap(folder, poses, delays) {
  const capture = rowsOf(folder, 'mocap.csv');
  const [start, end] = rowsOf(folder, 'markers.csv').map(([microseconds]) => microseconds / 1e6);
  const fitWith = ([early, late], options) => {
    const pairs = poses
      .map((timed) => ({
        timed,
        captured: capturedAt(capture, (timed.t - start - early) / (end + late - start - early)),
      }))
      .filter(({ captured }) => Number.isFinite(captured[0]));
    const fit = fitPoints(
      pairs.map(({ timed }) => timed.pose.slice(0, 3)),
      pairs.map(({ captured }) => captured),
      options,
    );
    return { ...fit, poses: pairs.map(({ timed }) => timed) };
  };
  let best = { delays: delays ?? [0, 0], error: mean(fitWith(delays ?? [0, 0]).errors) };
  for (let step = 0.016; !delays && step >= 0.001; ) {
    const tries = [
      [step, 0],
      [-step, 0],
      [0, step],
      [0, -step],
    ]
      .map(([early, late]) => [best.delays[0] + early, best.delays[1] + late])
      .map((delays) => ({ delays, error: mean(fitWith(delays).errors) }));
    const better = tries.sort((a, b) => a.error - b.error)[0];
    if (better.error < best.error) best = better;
    else step /= 2;
  }
  const { errors, poses: scored } = fitWith(best.delays);
  const scaled = fitWith(best.delays, { freeScale: true });
  return {
    mean: best.error,
    delays: best.delays,
    errors,
    scaledErrors: scaled.errors,
    poses: scored,
    count: errors.length,
    scale: scaled.scale,
    meanIfScaled: mean(scaled.errors),
  };
}

/** `calibrate stations` and then `track`, on the folder's angles alone. */
export async function selfCalibratedPoses(folder) {
  const [angles, rig] = [join(folder, 'angles.csv'), 'lighthouse-deck'];
  const { stations } = calibrateStations(await readWalk(angles, { rig, stations: join(folder, 'system-config.yaml') }));
  const poses = [];
  for await (const pose of track(angles, { rig, stations })) poses.push(pose);
  return poses;
}
