// How true the host's time stamps are, and what a prediction costs.
import { BoardTimer } from '../../host/board/live/board-timer.js';
import { interpolatePose, positionOf, rotationOf } from '../../host/math/pose.js';
import { angleBetween } from '../../host/math/quaternion.js';
import { mean, quantile } from '../../host/math/statistics.js';
import { DEGREE } from '../../host/math/units.js';
import { distance, scale, subtract } from '../../host/math/vector.js';
import { linearOf, predictPose, sigmaOfRate } from '../../host/model/reported-pose.js';
import { makeScene } from '../../host/simulate/lighthouse/index.js';
import { track } from '../../host/track/track.js';
import { Trial } from '../board/trial.js';
import { hostTimeErrors, worstAfter } from '../host/board/live/usb-link.js';
import { collect } from '../host/board/support.js';
import { scoreAgainstMocap } from '../support/mocap.js';
import { dataPath, lacksData, lacksPicoImage } from '../support/needs.js';
import { figure } from './figure.js';

const HOUR = 3600;
const SETTLING = 0.25;

function modelledHours() {
  const runs = [50e-6, -50e-6].flatMap((drift) =>
    [1, 2, 3].map((seed) => hostTimeErrors({ seconds: HOUR, drift, seed, restarts: [1000, 2500] }).errors),
  );
  const worst = (settling) => 1000 * Math.max(...runs.map((errors) => worstAfter(errors, settling)));
  figure('host time over six modelled hours at 50 ppm, worst', worst(SETTLING), 'ms', { atMost: 1 });
  figure(`the same, with the first ${SETTLING} s after each start`, worst(0), 'ms');
}

/** The real firmware's delays, to the last byte of each message, with the host's clock 50 ppm off. */
function emulatedBoard(frames) {
  const trial = new Trial().startUp();
  if (frames) trial.askForFrames();
  trial.simulate(makeScene({ stationCount: 2, motion: 'walk' })).run(8);
  const [timer, hostOf] = [new BoardTimer(), (seconds) => seconds * (1 + 50e-6)];
  const errors = trial.messages.flatMap((message) => {
    timer.observe(message, hostOf(message.arrived));
    const judged = message.kind === 'pose' && message.arrived > trial.lightStart + 2;
    return judged ? Math.abs(timer.hostTimeOf(message.pose.t) - hostOf(message.instant)) : [];
  });
  trial.close();
  const name = `host time of the emulated board with ${frames ? 'frames' : 'text lines'}, worst`;
  figure(name, 1000 * quantile(errors, 1), 'ms', frames ? { atMost: 1 } : {});
}

/** Gives the pose at an instant, between two that are at most two turns of a rotor apart. */
function pathOf(poses) {
  return (t) => {
    let [low, high] = [0, poses.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (poses[middle].t <= t) low = middle;
      else high = middle;
    }
    const [a, b] = [poses[low], poses[high]];
    return a.t <= t && t <= b.t && b.t - a.t < 0.035
      ? interpolatePose(a.pose, b.pose, (t - a.t) / (b.t - a.t))
      : undefined;
  };
}

async function predictions(log, withImu) {
  const folder = dataPath(`bitcraze-imu/${log}`);
  const setup = {
    rig: 'lighthouse-deck',
    stations: `${folder}/system-config.yaml`,
    imu: withImu && `${folder}/imu.csv`,
  };
  const poses = (await collect(track(`${folder}/angles.csv`, setup))).filter(({ flags }) => flags.length === 0);
  const [measured, poseAt] = [scoreAgainstMocap(folder, poses), pathOf(poses)];
  // The clocks stay aligned as they were, or the search for their offset would do the predicting.
  const score = (moved) => scoreAgainstMocap(folder, moved, measured.delays);
  const name = `${log} ${withImu ? 'with' : 'without'} its IMU`;
  figure(`${name}: mean error`, 1000 * measured.mean, 'mm');
  for (const ahead of [0.01, 0.05]) {
    const [predicted, label] = [poses.map((pose) => predictPose(pose, ahead)), `  ${1000 * ahead} ms ahead`];
    const target = withImu && ahead === 0.01 ? { atMost: 2 } : {};
    const { mean: error, errors, poses: scored } = score(predicted);
    const pairs = predicted.map(({ t, pose }) => [pose, poseAt(t)]).filter(([, later]) => later);
    const apart = (measure, part) => mean(pairs.map(([a, b]) => measure(part(a), part(b))));
    figure(`${label}: added error`, 1000 * (error - measured.mean), 'mm', target);
    figure(`${label}: from the pose measured then`, 1000 * apart(distance, positionOf), 'mm', target);
    figure(`${label}: its angle`, apart(angleBetween, rotationOf) / DEGREE, 'degrees');
    figure(`${label}: within 3 sigma`, 100 * mean(errors.map((off, i) => Number(off < 3 * scored[i].sigma))), '%');
    const late = score(poses.map((pose) => ({ ...pose, t: pose.t + ahead })));
    figure(`${label}: added by a pose that late`, 1000 * (late.mean - measured.mean), 'mm');
  }
  const ratios = poses.flatMap(({ t, velocity, sigma }) => {
    const [before, after] = [poseAt(t - 0.025), poseAt(t + 0.025)];
    const slope = before && after && scale(subtract(positionOf(after), positionOf(before)), 1 / 0.05);
    return slope ? distance(slope, linearOf(velocity)) / sigmaOfRate(sigma) : [];
  });
  figure("  velocity from the path's slope, over its assumed sigma, 95th percentile", quantile(ratios, 0.95), '', {
    atMost: 3,
  });
}

modelledHours();
if (!lacksData())
  for (const log of ['lh2_carried', 'lh1_carried', 'lh2_flight'])
    for (const withImu of [true, false]) await predictions(log, withImu);
if (!lacksPicoImage()) for (const frames of [true, false]) emulatedBoard(frames);
