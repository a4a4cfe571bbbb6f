import { calibrateMount } from '../../../host/calibrate/mount/calibrate-mount.js';
import { calibrateMountFromStreams } from '../../../host/calibrate/mount/calibrate-streams.js';
import { positionOf, rotationOf } from '../../../host/math/pose.js';
import { angleBetween } from '../../../host/math/quaternion.js';
import { MILLIMETRE } from '../../../host/math/units.js';
import { distance } from '../../../host/math/vector.js';
import { simulateMount } from '../../../host/simulate/mount/scene.js';
import { MOUNT_RECORDINGS, realPairs, realStreams } from '../../host/calibrate/mount/recordings.js';
import { lacksData } from '../../support/needs.js';
import { figure, secondsOf } from '../figure.js';

const { pairs } = simulateMount({ pairs: 10_000, seconds: 0, outliers: 0.05 });
const calibrateMany = () => calibrateMount(pairs);
figure('10,000 pairs, first call', await secondsOf(calibrateMany, { runs: 1, warmUps: 0 }), 's', { atMost: 1 });
figure('10,000 pairs', await secondsOf(calibrateMany), 's', { atMost: 1 });

const halfTurn = [0.1, -0.2, 0.05, 0, 1, 0, 0];
const clean = simulateMount({ seconds: 0, positionNoise: 0, rotationNoise: 0, headFromSource: halfTurn });
const { headFromSource } = calibrateMount(clean.pairs);
figure('half turn about x, position', distance(positionOf(headFromSource), positionOf(halfTurn)), 'm', {
  atMost: 1e-9,
});
figure('half turn about x, angle', angleBetween(rotationOf(headFromSource), rotationOf(halfTurn)), 'rad', {
  atMost: 1e-9,
});

for (const { name, openCvMillimetres, timeOffset } of lacksData() ? [] : MOUNT_RECORDINGS) {
  const real = await realPairs(name);
  const [best, paper] = ['least-squares', 'alternation'].map((method) => calibrateMount(real, { method }));
  figure(`${name}, RMS over all pairs`, best.rmsTranslation / MILLIMETRE, 'mm', { atMost: openCvMillimetres });
  figure(`${name}, outliers`, best.outliers.length, '');
  figure(`${name}, alternation`, paper.rmsTranslation / MILLIMETRE, `mm after ${paper.history.at(-1).round} rounds`);
  if (timeOffset === undefined) continue;
  const found = calibrateMountFromStreams(await realStreams(name)).timeOffset;
  figure(`${name}, clock offset`, found * 1000, 'ms', {
    atLeast: timeOffset * 1000 - 5,
    atMost: timeOffset * 1000 + 5,
  });
}
