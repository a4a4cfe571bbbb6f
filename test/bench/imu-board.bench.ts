import { buildFirmware } from '../../host/board/flash/script.js';
import { median, quantile } from '../../host/math/statistics.js';
import { DEGREE, MILLIMETRE } from '../../host/math/units.js';
import { BUILT_IN_RIGS } from '../../host/model/built-in-rigs.js';
import { makeScene } from '../../host/simulate/lighthouse/index.js';
import { HERTZ } from '../board/chip/clock.js';
import { lacksEmulator } from '../board/chip/core.js';
import { differences, imuTrial, playRealLog, RATE_ERROR } from '../board/imu/trials.js';
import { errorMillimetres, lossesOf, measure } from '../board/measures.js';
import { lacksData, lacksPicoImage } from '../support/needs.js';
import { figure } from './figure.js';

const STORAGE_BYTES = 49_152;
const BARE = { frontEnd: 'ts4231', lighthouse: 2 };
const CASES = [
  { name: 'version 1, one station', scene: { stationCount: 1 }, share: 25 },
  { name: 'version 1, two stations', scene: { stationCount: 2 }, share: 25 },
  { name: 'deck, two stations', scene: { version: 2, stationCount: 2 }, share: 45 },
  {
    name: 'bare receivers, two stations',
    scene: { version: 2, stationCount: 2, rig: BUILT_IN_RIGS.vrduino },
    firmware: BARE,
  },
];
const LOGS = [
  { name: 'lh2_flight', from: 30 },
  { name: 'lh2_carried', from: 60 },
];
const wanted = ({ name }) => name.includes(process.env.ONLY ?? '');
const ready = !lacksEmulator() && !lacksPicoImage();

for (const { name, scene, firmware, share } of ready ? CASES.filter(wanted) : []) {
  const waved = makeScene({ motion: 'waved', ...scene });
  const stations = waved.stations.length > 1 ? waved.stations : [];
  const { flashBytes } = buildFirmware({ imu: 'lsm6ds3', rig: waved.rig, stations, ...firmware });
  figure(`${name}: flash`, flashBytes, 'bytes', { atMost: STORAGE_BYTES });
  if (flashBytes > STORAGE_BYTES) continue;
  const trial = imuTrial(waved, firmware).run(3);
  const { poses, rate, millions } = measure(trial, 2);
  const ages = poses.map(({ arrived, instant }) => 1000 * (arrived - instant));
  figure(`${name}: poses a second`, rate, '', { atLeast: 240 });
  figure(`${name}: share of the clock`, (1e8 * millions) / HERTZ, '%', { atMost: share });
  figure(`${name}: error`, errorMillimetres(trial, poses), 'mm RMS');
  figure(`${name}: age on arrival, median`, median(ages), 'ms');
  figure(`${name}: losses`, lossesOf(trial), '', { atMost: 0 });
  const { hertz } = trial.said('status').at(-1).status.imu;
  figure(`${name}: error of the learnt rate`, 1e6 * Math.abs(hertz / (416 * (1 + RATE_ERROR)) - 1), 'ppm');
  trial.close();
}

for (const { name, from } of ready && !lacksData() ? LOGS.filter(wanted) : []) {
  const { trial, fromSent, fromLog } = await playRealLog(name, from, 8);
  for (const [label, poses] of Object.entries({ "the board's samples": fromSent, "the log's samples": fromLog })) {
    const { metres, radians } = differences(trial, poses, 2);
    for (const [rank, share] of Object.entries({ median: 0.5, '99th percentile': 0.99, worst: 1 })) {
      figure(`${name}, from track on ${label}, ${rank}`, quantile(metres, share) / MILLIMETRE, 'mm');
      figure(`${name}, from track on ${label}, ${rank}`, quantile(radians, share) / DEGREE, 'degrees');
    }
  }
  figure(`${name}: losses, with raw light and samples sent`, lossesOf(trial), '', { atMost: 0 });
  trial.close();
}
