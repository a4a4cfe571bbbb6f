// Zhao and Cook's four cases, Y = X A + v, as the table in docs/imu.md. X is a real camera path through equation 5.
import { FilteredPath } from '../../../host/calibrate/imu/filtered-path.js';
import { RlsSolver } from '../../../host/calibrate/imu/rls.js';
import { WahbaSolver } from '../../../host/calibrate/imu/wahba.js';
import { positionOf } from '../../../host/math/pose.js';
import { angleBetween, fromRotationVector, multiply, rotate } from '../../../host/math/quaternion.js';
import { Random } from '../../../host/math/random.js';
import { rms } from '../../../host/math/statistics.js';
import { DEGREE, MILLIMETRE } from '../../../host/math/units.js';
import { DEFAULT_CUTOFF_HZ } from '../../../host/model/imu.js';
import { readBroad } from '../../host/calibrate/imu/broad.js';
import { lacksData } from '../../support/needs.js';
import { figure } from '../figure.js';

/** Yaw -0.5, pitch 0, roll 0.5. */
const TURN = multiply(fromRotationVector([0, 0, -0.5]), fromRotationVector([0.5, 0, 0]));
const CASES = [
  { stretch: [1, 1, 1], omega: 0.005 },
  { stretch: [1, 1, 1], omega: 0.01 },
  { stretch: [1.2, 1, 1.2], omega: 0.005 },
  { stretch: [1.2, 1, 1.2], omega: 0.025 },
];
const MOTION_STARTS = 6;
/** Every fifth sample makes a camera of 57 Hz. */
const STRIDE = 5;
const CHECKED_SECONDS = [2, 10, 50];
const DRAWS = 200;

async function cameraPath() {
  const { poses } = await readBroad('slow');
  const path = new FilteredPath(DEFAULT_CUTOFF_HZ);
  return poses
    .filter(({ pose }, i) => i % STRIDE === 0 && pose.every(Number.isFinite))
    .flatMap(({ t, pose }) =>
      path.advance(t, positionOf(pose)) && t >= MOTION_STARTS ? { t: t - MOTION_STARTS, x: path.value.slice() } : [],
    );
}

/** For each checked time, the errors of Wahba and of RLS. */
function draw(path, stretch, sigma, random) {
  const solvers = [new WahbaSolver(), new RlsSolver()];
  const errors = [];
  for (const { t, x } of path) {
    const y = Float64Array.from(rotate(TURN, x), (value, axis) => value * stretch[axis] + random.normal(sigma));
    for (const solver of solvers) solver.add(x, y);
    if (t >= CHECKED_SECONDS[errors.length])
      errors.push(solvers.map((one) => angleBetween(one.solve().rotation, TURN)));
  }
  return errors;
}

if (!lacksData()) {
  const path = await cameraPath();
  figure('RMS size of X', rms(path.map(({ x }) => Math.hypot(...x))) / MILLIMETRE, 'mm');
  console.log(`| case | noise (mm) | ${CHECKED_SECONDS.map((seconds) => `after ${seconds} s`).join(' | ')} |`);
  // The paper calls Omega a covariance and gives no unit, so it is read both ways.
  for (const sigmaOf of [(omega) => omega, Math.sqrt]) {
    CASES.forEach(({ stretch, omega }, index) => {
      const random = new Random(1);
      const draws = Array.from({ length: DRAWS }, () => draw(path, stretch, sigmaOf(omega), random));
      const degrees = (time, solver) => (rms(draws.map((errors) => errors[time][solver])) / DEGREE).toFixed(2);
      const cells = CHECKED_SECONDS.map((_, time) => `${degrees(time, 0)} / ${degrees(time, 1)}`);
      console.log(`| ${index + 1} | ${(sigmaOf(omega) / MILLIMETRE).toFixed(0)} | ${cells.join(' | ')} |`);
    });
  }
}
