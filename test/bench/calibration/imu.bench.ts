import { ImuAligner } from '../../../host/calibrate/imu/aligner.js';
import { calibrateImu } from '../../../host/calibrate/imu/calibrate-imu.js';
import { imuText, positionsText, readImu } from '../../../host/formats/imu.js';
import { inputFrom } from '../../../host/formats/io/input.js';
import { readPositions } from '../../../host/formats/pose-stream.js';
import { angleBetween } from '../../../host/math/quaternion.js';
import { DEGREE } from '../../../host/math/units.js';
import { IMU_METHODS } from '../../../host/model/imu.js';
import { simulateImu } from '../../../host/simulate/imu/scene.js';
import { alignBroad, BROAD, readBroad } from '../../host/calibrate/imu/broad.js';
import { stream } from '../../host/calibrate/imu/stream.js';
import { lacksData } from '../../support/needs.js';
import { figure, secondsOf } from '../figure.js';

const CHUNK_BYTES = 65_536;
const TRIALS = [
  { yaw: 30 * DEGREE, lag: 0 },
  { yaw: 180 * DEGREE, lag: 0.05 },
  { yaw: -100 * DEGREE, lag: 0.021 },
  { yaw: 75 * DEGREE, lag: -0.05 },
];

function* chunksOf(bytes) {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

const hour = simulateImu({ seconds: 3600, opticalHz: 200, drift: DEGREE / 60 });
const raw = { imu: { ...hour.imu, orientation: undefined }, optical: hour.optical };
const [imuFile, opticalFile] = [imuText(raw.imu), positionsText(raw.optical)].map((text) => Buffer.from(text));
const fromFiles = async () =>
  calibrateImu({
    imu: await readImu(await inputFrom('imu', chunksOf(imuFile))),
    optical: await readPositions(await inputFrom('optical', chunksOf(opticalFile))),
  });
const timing = { runs: 3, warmUps: 0 };
figure('an hour at 200 Hz', await secondsOf(() => calibrateImu(raw), timing), 's', { atMost: 5 });
figure('the same, parsing both files too', await secondsOf(fromFiles, timing), 's', { atMost: 5 });

const errors = calibrateImu(hour).history.map((step) =>
  angleBetween(step.opticalFromImu, hour.truth.opticalFromImu(step.t)),
);
figure('an hour of drift at 1 degree a minute, from a recording', Math.max(...errors) / DEGREE, 'degrees', {
  atMost: 1,
});
for (const method of IMU_METHODS) {
  const aligner = new ImuAligner({ method, timeOffset: hour.truth.timeOffset });
  let worst = Number.NEGATIVE_INFINITY;
  stream(aligner, hour, (t) => {
    if (!aligner.alignment || t % 0.25 !== 0) return;
    worst = Math.max(worst, angleBetween(aligner.alignment.opticalFromImu, hour.truth.opticalFromImu(t)));
  });
  figure(`an hour of drift at 1 degree a minute, streamed, ${method}`, worst / DEGREE, 'degrees', { atMost: 1 });
}

for (const { name, targetDegrees } of lacksData() ? [] : BROAD) {
  const recording = await readBroad(name);
  for (const givenAttitude of [true, false]) {
    const label = `BROAD ${name}, ${givenAttitude ? 'given' : 'own'} attitude`;
    const results = IMU_METHODS.map((method) => {
      const runs = TRIALS.map((trial) => alignBroad(recording, { ...trial, givenAttitude, method }));
      const worst = Math.max(...runs.map((run) => run.worstDegrees));
      figure(`${label}, ${method}, worst after 30 s`, worst, 'degrees', { atMost: targetDegrees });
      return runs;
    });
    figure(`${label}, lag error`, 1000 * Math.max(...results.flat().map((run) => run.lagError)), 'ms', { atMost: 5 });
  }
}
