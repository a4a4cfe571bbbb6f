// Seeded runs of `calibrate imu` and `calibrate rig` with each mistake. None that is good may be off by over 4 sigma.
import { calibrateImu } from '../../../host/calibrate/imu/calibrate-imu.js';
import { calibrateRig } from '../../../host/calibrate/rig/calibrate-rig.js';
import { NoAnswerError } from '../../../host/errors.js';
import { compose, makePose, positionOf, rotationOf } from '../../../host/math/pose.js';
import { angleBetween } from '../../../host/math/quaternion.js';
import { rms } from '../../../host/math/statistics.js';
import { BUILT_IN_RIGS } from '../../../host/model/built-in-rigs.js';
import { simulateRigImu } from '../../../host/simulate/imu/rig-imu.js';
import { simulateImu } from '../../../host/simulate/imu/scene.js';
import { fitPoints } from '../../../host/solve/fit-points.js';
import { IMU_MISTAKES, mountedScene, sigmasOff, withRates } from '../../host/calibrate/imu/mounted.js';
import { diodeErrors, hurried, roughened, walkOf } from '../../support/simulated-walk.js';
import { figure } from '../figure.js';

const SEEDS = Number(process.env.SEEDS ?? 8);
const same = (input) => input;

/** `run` gives a verdict, and `off`: the error in stated sigmas. */
function trial(name, seeds, run) {
  const counts = { good: 0, doubtful: 0, failed: 0 };
  let worst = 0;
  for (let seed = 1; seed <= seeds; seed++)
    try {
      const { verdict, off } = run(seed);
      counts[verdict]++;
      if (verdict === 'good') worst = Math.max(worst, off);
    } catch (error) {
      if (!(error instanceof NoAnswerError)) throw error;
      counts.failed++;
    }
  const tally = Object.entries(counts).flatMap(([verdict, count]) => (count > 0 ? `${count} ${verdict}` : []));
  figure(`${name} (${tally.join(', ')}): worst of the good`, worst, 'sigma', { atMost: 4 });
}

const ofImu = (change) => (scene) => ({ ...scene, imu: change(scene.imu) });
const ALIGNMENT_MISTAKES = {
  'no mistake': same,
  'a gyro 1 % off': ofImu(withRates(1.01)),
  'a gyro 10 % off': ofImu(withRates(1.1)),
  'degrees a second': ofImu(IMU_MISTAKES['degrees a second'][0]),
  'mirrored positions': ({ optical: { t, position }, ...scene }) => ({
    ...scene,
    optical: { t, position: [position[0], position[2], position[1]] },
  }),
};

for (const [name, make] of Object.entries(ALIGNMENT_MISTAKES))
  trial(`imu, ${name}`, SEEDS, (seed) => {
    const scene = simulateImu({
      seed,
      seconds: 25,
      imuHz: 100,
      opticalHz: 30,
      raw: true,
      noise: seed % 2 ? 0.001 : 0.005,
    });
    const { verdict, sigma, t: end, orientations } = calibrateImu(make(scene));
    const last = [...orientations()].filter(({ t }) => t > end - 3 && t <= end);
    const errors = last.map(({ t, opticalFromBody }) =>
      angleBetween(opticalFromBody, rotationOf(scene.truth.opticalFromBody(t))),
    );
    return { verdict, off: rms(errors) / sigma };
  });

const drawn = BUILT_IN_RIGS.vrduino;
const RIG_MISTAKES = [
  ['no mistake', same, SEEDS],
  ['a gyro 10 % off', withRates(1.1), SEEDS / 2],
  ...Object.entries(IMU_MISTAKES).map(([name, [make]]) => [name, make, SEEDS / 8]),
];

for (const [name, make, seeds] of RIG_MISTAKES)
  trial(`rig, ${name}`, seeds, (seed) => {
    const mounted = hurried(mountedScene(seed), 2);
    const scene = { ...mounted, rig: { ...mounted.rig, ...roughened(drawn, 0.0002, seed) } };
    const walk = walkOf(scene, 8, { rig: drawn, stations: scene.stations });
    const log = make(simulateRigImu(scene, 8, { imuHz: 200 }));
    const { rig, summary } = calibrateRig({ ...walk, imu: { log, excerpt: walk, given: true } });
    if (!summary.imu) return { verdict: summary.verdict };
    const toRig = fitPoints(...[scene.rig, rig].map(({ sensors }) => sensors.map(({ position }) => position))).pose;
    const { position, orientation, lag, gyroScale } = scene.rig.imu;
    const mount = compose(toRig, makePose(position, orientation));
    const truth = {
      position: positionOf(mount),
      orientation: rotationOf(mount),
      lag,
      gyroScale: gyroScale / (name.includes('10 %') ? 1.1 : 1),
    };
    const diodes = diodeErrors(rig, scene.rig, { freeScale: true }).map((error, i) => error / summary.sensors[i].sigma);
    return { verdict: summary.verdict, off: Math.max(...diodes, ...Object.values(sigmasOff(summary.imu, truth))) };
  });
