// Seeded runs of each calibration with each mistake. No result that is called good may be off by over 4 sigma.
import { calibrateMount } from '../../host/calibrate/mount/calibrate-mount.js';
import { NoAnswerError } from '../../host/errors.js';
import { positionOf, rotationOf } from '../../host/math/pose.js';
import { angleBetween } from '../../host/math/quaternion.js';
import { distance, norm } from '../../host/math/vector.js';
import { simulateMount } from '../../host/simulate/mount/scene.js';
import { failureOf } from '../../host/solve/verdict/verdict.js';
import { MOUNT_MISTAKES } from '../host/calibrate/mount/mistakes.js';
import { figure } from './figure.js';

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
