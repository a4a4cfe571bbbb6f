// Seeded runs of each calibration with each mistake. No result that is called good may be off by over 4 sigma.

import { calibrateBeacons } from '../../../host/calibrate/beacons/calibrate-beacons.js';
import { calibrateMount } from '../../../host/calibrate/mount/calibrate-mount.js';
import { NoAnswerError } from '../../../host/errors.js';
import { positionOf, rotationOf } from '../../../host/math/pose.js';
import { angleBetween } from '../../../host/math/quaternion.js';
import { Random } from '../../../host/math/random.js';
import { distance, norm } from '../../../host/math/vector.js';
import { simulateMount } from '../../../host/simulate/mount/scene.js';
import { resect } from '../../../host/solve/resection/resect.js';
import { failureOf } from '../../../host/solve/verdict/verdict.js';
import { MOUNT_MISTAKES } from '../../host/calibrate/mount/mistakes.js';
import { SURVEY_MISTAKES } from '../../host/solve/mistakes.js';
import { fitToTruth } from '../../host/solve/recordings.js';
import { cloud, columnsOf, pinhole, room, stereo } from '../../host/solve/scenes.js';
import { figure } from '../figure.js';

const NO_MISTAKE = { name: 'no mistake', make: (input) => input };

/** `run` gives a verdict with its reasons, and `off`: the error in stated sigmas. */
function trial(job, { name, named }, seeds, run) {
  const counts = { good: 0, doubtful: 0, failed: 0, named: 0 };
  let worst = 0;
  for (let seed = 1; seed <= seeds; seed++) {
    const { verdict, reasons, off } = attempt(() => run(seed));
    counts[verdict]++;
    if (reasons.some(({ message }) => named?.test(message))) counts.named++;
    if (verdict === 'good') worst = Math.max(worst, off);
  }
  const tally = Object.entries(counts).flatMap(([key, count]) => (count > 0 ? `${count} ${key}` : []));
  figure(`${job}, ${name} (${tally.join(', ')}): worst of the good`, worst, 'sigma', { atMost: 4 });
}

function attempt(run) {
  try {
    return run();
  } catch (error) {
    if (error instanceof NoAnswerError) return failureOf(error);
    throw error;
  }
}

for (const mistake of [NO_MISTAKE, ...MOUNT_MISTAKES]) {
  trial('mount', mistake, 30, (seed) => {
    const { pairs, truth } = simulateMount({
      seed,
      seconds: 0,
      pairs: [15, 30, 100][seed % 3],
      outliers: (seed % 2) / 20,
    });
    const { headFromSource, sigma, ...judged } = calibrateMount(mistake.make(pairs));
    const shift = distance(positionOf(headFromSource), positionOf(truth.headFromSource)) / norm(sigma.position);
    const turn = angleBetween(rotationOf(headFromSource), rotationOf(truth.headFromSource)) / norm(sigma.rotation);
    return { ...judged, off: Math.max(shift, turn) };
  });
}

/** In sigmas, for the poses with no flag. */
const quietErrors = ({ poses }, truth) =>
  poses
    .filter(({ flags }) => flags.length === 0)
    .map(({ frame, pose, sigma, sigmaRotation }) =>
      Math.max(
        distance(pose, truth[frame]) / sigma,
        angleBetween(rotationOf(pose), rotationOf(truth[frame])) / sigmaRotation,
      ),
    );

for (const mistake of [NO_MISTAKE, ...SURVEY_MISTAKES]) {
  trial('resect', mistake, 20, (seed) => {
    const scene = room({ seed });
    const { rows, cameras, given } = mistake.make({ ...scene, given: scene.truth });
    const found = resect(columnsOf(rows), cameras, given);
    return { ...found, off: Math.max(...quietErrors(found, scene.poses)) };
  });
  trial('beacons', mistake, 20, (seed) => {
    const scene = room({ seed });
    const { rows, cameras, given } = mistake.make({ ...scene, given: scene.rough });
    const found = calibrateBeacons(columnsOf(rows), cameras, given);
    const sigmas = found.beacons.flatMap(({ sigmas }) => (sigmas ? norm(sigmas) : []));
    return {
      ...found,
      off: Math.max(
        ...fitToTruth(found.beacons, scene.truth, { freeScale: mistake.scales }).errors.map(
          (error, i) => error / sigmas[i],
        ),
      ),
    };
  });
}

// Few beacons in view and many wrong names, whatever the verdict: each pose must be right, flagged or refused.
const { make: misname } = SURVEY_MISTAKES.find(({ name }) => name === '10 % wrong ids');
for (const [name, cameras, share] of [
  ['one camera', [pinhole()], 0.3],
  ['two cameras', stereo(), 0.15],
]) {
  const random = new Random(1);
  const scene = room({ cameras, frames: 3000, positions: cloud(random, 20, 0), sees: () => random.uniform() < share });
  const { rows } = misname({ ...scene, given: scene.truth });
  const found = resect(columnsOf(rows), cameras, scene.truth);
  const errors = quietErrors(found, scene.poses);
  const wrong = errors.filter((error) => error > 4).length;
  figure(
    `resect, ${name}, few beacons, 10 % wrong ids: unflagged poses over 4 sigma off`,
    wrong,
    `of ${errors.length}`,
    { atMost: 0 },
  );
}
