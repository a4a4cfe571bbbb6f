// Station and rig calibration against motion capture and simulated truth, and the speed of the simulator.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { makeRoom } from '../../../host/board/virtual/room.js';
import { readWalk } from '../../../host/calibrate/read-walk.js';
import { calibrateRig } from '../../../host/calibrate/rig/calibrate-rig.js';
import { calibrateStations } from '../../../host/calibrate/stations/calibrate-stations.js';
import { mean, median, rms } from '../../../host/math/statistics.js';
import { DEGREE } from '../../../host/math/units.js';
import { BUILT_IN_RIGS } from '../../../host/model/built-in-rigs.js';
import { makeScene, simulatePulses } from '../../../host/simulate/lighthouse/index.js';
import { openFlight } from '../../host/calibrate/room/flight-marks.js';
import { MISTAKES, runMistake } from '../../host/calibrate/room/mistakes.js';
import { frameErrors, setUpIn } from '../../host/calibrate/room/set-up.js';
import { firmwarePoses, scoreAgainstMocap, selfCalibratedPoses } from '../../support/mocap.js';
import { dataPath, lacksData } from '../../support/needs.js';
import { diodeErrors, hurried, roughened, stationErrors, walkOf } from '../../support/simulated-walk.js';
import { figure, secondsOf } from '../figure.js';

const once = { runs: 1, warmUps: 0 };

if (!lacksData()) {
  for (const [name, atMost] of Object.entries({ lh1_flight: 8, lh2_flight: 6.4 })) {
    const folder = dataPath(`bitcraze-mocap/${name}`);
    const firmware = scoreAgainstMocap(folder, firmwarePoses(folder));
    const ours = scoreAgainstMocap(folder, await selfCalibratedPoses(folder));
    figure(`${name}, mean error of the Crazyflie firmware`, firmware.mean * 1e3, 'mm');
    figure(`${name}, mean error after calibration`, ours.mean * 1e3, 'mm', { atMost });
    figure(`${name}, poses`, ours.count, '', { atLeast: firmware.count });
    figure(`${name}, scale error`, (1 / ours.scale - 1) * 100, '%');
    figure(`${name}, mean error with the scale fitted too`, ours.meanIfScaled * 1e3, 'mm');
    const flight = await openFlight(folder);
    const taped = [];
    for (const far of flight.farPoints) taped.push((await flight.scoreWith(far)).mean * 1e3);
    const target = name === 'lh1_flight' ? { atMost: 2.5 } : {};
    figure(`${name}, mean error with the scale from the start and the farthest point`, taped[0], 'mm', target);
    figure(`${name}, the same with each of ${taped.length} far points, median`, median(taped), 'mm');
    figure(`${name}, the same, worst`, Math.max(...taped), 'mm');
  }
  const deck = (folder) => [
    `${folder}/angles.csv`,
    { rig: 'lighthouse-deck', stations: dataPath(`${folder}/system-config.yaml`) },
  ];
  const controller = (name) => [`redox-v1/controller_${name}.csv`, { rig: dataPath('redox-v1/controller.json') }];
  const calibrated = async ([file, options]) => calibrateStations(await readWalk(dataPath(file), options));
  for (const pair of [
    [deck('bitcraze-mocap/lh1_flight'), deck('bitcraze-imu/lh1_carried')],
    [deck('bitcraze-mocap/lh2_flight'), deck('bitcraze-imu/lh2_carried')],
    [controller('covering'), controller('quick')],
  ]) {
    const [first, second] = [await calibrated(pair[0]), await calibrated(pair[1])];
    const errors = stationErrors(first.summary, second);
    const name = `${pair[0][0]} (${first.summary.verdict}) against ${pair[1][0]} (${second.summary.verdict})`;
    figure(`${name}, places`, Math.max(...errors.map(({ position }) => position)) * 1e3, 'mm');
    figure(`${name}, directions`, Math.max(...errors.map(({ rotation }) => rotation)) / DEGREE, 'degrees');
  }
  for (const device of ['HMD', 'T20']) {
    const { summary } = calibrateStations(await readWalk(dataPath('libsurvive-v1/lh1_test_cal.rec'), { device }));
    figure(`lh1_test_cal, baseline from the still ${device}`, summary.baseline, 'm', { atLeast: 3.9, atMost: 3.94 });
  }
}

for (const [version, stationCount] of [
  [1, 2],
  [2, 2],
  [2, 16],
]) {
  const scene = makeScene({ version, stationCount, motion: 'walk' });
  const walk = walkOf(scene, 60);
  const name = `simulated minute, ${stationCount} version ${version} stations`;
  const seconds = await secondsOf(() => {
    const errors = stationErrors(scene, calibrateStations(walk)).map(({ position }) => position);
    figure(`${name}, position error`, rms(errors) * 1e3, 'mm RMS');
  }, once);
  figure(`${name}, time`, seconds, 's');
}

const room = makeRoom();
for (const [name, scene] of Object.entries({
  'sim:room': room,
  'a rig that is 0.7 % large': { ...room, faults: { rigScale: 1.007 } },
  'one station, and that rig': { ...room, stations: room.stations.slice(0, 1), faults: { rigScale: 1.007 } },
  'a deck and three version 2 stations': makeScene({ version: 2, stationCount: 3, motion: 'walk' }),
})) {
  const folder = mkdtempSync(join(tmpdir(), 'pharos-'));
  const { verdict, originError, floorError } = await setUpIn(scene, folder);
  const { position, rotation } = await frameErrors(scene, join(folder, 'room.yaml'));
  rmSync(folder, { recursive: true });
  const targeted = scene === room;
  figure(`setup, ${name} (${verdict}), error at the marks`, position * 1e3, 'mm', targeted ? { atMost: 2 } : {});
  figure(`setup, ${name}, error of the axes`, rotation / DEGREE, 'degrees', targeted ? { atMost: 0.1 } : {});
  figure(`setup, ${name}, its own check`, Math.max(originError, floorError) * 1e3, 'mm');
}

const ratios = Array.from({ length: 20 }, (_, seed) => {
  const drawn = hurried(makeScene({ seed, version: 1 + (seed % 2), stationCount: 2, motion: 'walk' }), 2);
  const scene = { ...drawn, rig: roughened(drawn.rig, 1.5e-4, seed) };
  const errors = stationErrors(scene, calibrateStations(walkOf(scene, 5, { rig: drawn.rig })));
  return errors.flatMap((one) => [one.position / one.sigmaPosition, one.rotation / one.sigmaRotation]);
}).flat();
figure('station error over stated sigma, 20 seeds', rms(ratios), 'RMS', { atLeast: 0.3, atMost: 1.2 });
figure('station errors within two sigmas', mean(ratios.map((ratio) => Number(ratio < 2))) * 100, '%', { atLeast: 90 });

for (const name of Object.keys(MISTAKES)) {
  const runs = Array.from({ length: 20 }, (_, seed) => runMistake(name, seed));
  const good = runs.filter(({ verdict }) => verdict === 'good');
  const counts = ['good', 'doubtful', 'failed'].map(
    (kind) => `${runs.filter(({ verdict }) => verdict === kind).length} ${kind}`,
  );
  const worst = Math.max(0, ...good.flatMap((run) => run.ratios));
  figure(`mistake: ${name} (${counts.join(', ')}), worst error of a good one`, worst, 'sigmas', { atMost: 4 });
  const blamed = runs.flatMap(({ reasons = [], move }) =>
    reasons.filter(({ code }) => code === 'moved-station').map(({ message }) => message.includes(move?.id)),
  );
  if (blamed.length > 0)
    figure(`  wrong among ${blamed.length} stations said to have moved`, blamed.filter((right) => !right).length, '', {
      atMost: 0,
    });
}

for (const stationCount of [1, 2]) {
  const built = roughened(BUILT_IN_RIGS.vrduino, 0.0015, 1);
  const scene = makeScene({ stationCount, motion: 'waved', rig: built });
  const { rig } = calibrateRig(walkOf(scene, 20, { rig: BUILT_IN_RIGS.vrduino, stations: scene.stations }));
  const errors = diodeErrors(rig, built, { freeScale: stationCount === 1 });
  figure(
    `rig built to 1.5 mm, ${stationCount === 1 ? 'shape from one station' : 'two stations'}`,
    rms(errors) * 1e3,
    'mm RMS',
  );
}

const hour = () => {
  for (const _ of simulatePulses(makeScene({ motion: 'random' }), { seconds: 3600 }));
};
figure('simulating an hour of pulses', await secondsOf(hour, once), 's');
