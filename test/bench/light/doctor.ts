// How often the doctor finds a wrong rig size or a turned station, and how often it blames what is sound.
import { readWalk } from '../../../host/calibrate/read-walk.js';
import { calibrateStations } from '../../../host/calibrate/stations/calibrate-stations.js';
import { finished } from '../../../host/findings/steps.js';
import { examineGeometry } from '../../../host/findings/views/geometry.js';
import { MomentSampler } from '../../../host/findings/views/moments.js';
import { inputFrom } from '../../../host/formats/io/input.js';
import { compose, makePose, poseOfTransform } from '../../../host/math/pose.js';
import { fromRotationVector } from '../../../host/math/quaternion.js';
import { DEGREE } from '../../../host/math/units.js';
import { scale } from '../../../host/math/vector.js';
import { hexOfId } from '../../../host/model/core.js';
import { deckBytes, makeScene, pulsesCsv } from '../../../host/simulate/lighthouse/index.js';
import { openRecording } from '../../../host/track/recording.js';
import { dataPath, lacksData } from '../../support/needs.js';
import { figure } from '../figure.js';

const TURN = 0.3 * DEGREE;
const SEEDS = 10;
const SECONDS = 20;

/** Samples the light once, and then puts each fault into the files. */
async function trial(source, options) {
  const recording = await openRecording(source, options);
  const { table, rig } = recording;
  const sampler = new MomentSampler(table);
  await recording.play(sampler);
  const problemWith = (shape) => finished(examineGeometry(table, shape, sampler.moments)).problems[0];
  const scaled = (factor) => ({
    sensors: rig.sensors.map((one) => ({ ...one, position: scale(one.position, factor) })),
  });
  const turns = table.slots.slice(0, 2).flatMap(({ id, worldFromStation }) =>
    [
      [TURN, 0, 0],
      [0, TURN, 0],
    ].map((turn) => {
      const hung = poseOfTransform(worldFromStation);
      worldFromStation.setPose(Float64Array.from(compose(hung, makePose([0, 0, 0], fromRotationVector(turn)))));
      const problem = problemWith(rig);
      worldFromStation.setPose(Float64Array.from(hung));
      const named = problem?.code === 'moved-station' ? problem.message.match(/\b[0-9A-F]{8}\b/g) : [];
      return { found: named.includes(hexOfId(id)), alone: named.length === 1, warned: problem !== undefined };
    }),
  );
  const sizes = [0.98, 1.02].map((factor) => problemWith(scaled(factor))?.code === 'rig-size');
  return { alarm: problemWith(rig) !== undefined, sizes, turns };
}

function report(name, trials) {
  const count = (label, items, test, target) =>
    figure(`${name}: ${label}`, items.filter(test).length, `of ${items.length}`, target);
  const turns = trials.flatMap((one) => one.turns);
  count('false alarms', trials, ({ alarm }) => alarm, { atMost: 0 });
  count(
    'a size 2 % off is told',
    trials.flatMap(({ sizes }) => sizes),
    Boolean,
  );
  count('a turn of 0.3 degrees is told', turns, ({ found }) => found);
  count('and that station alone is named', turns, ({ found, alone }) => found && alone);
  count('something else is blamed', turns, ({ found, warned }) => warned && !found, { atMost: 0 });
}

for (const version of [1, 2]) {
  const trials = [];
  for (let seed = 1; seed <= SEEDS; seed++) {
    const faults = { diodeError: 1e-4, calibrationError: 2e-4 };
    const scene = makeScene({ version, stationCount: 2, motion: 'walk', seed, faults });
    const options = { seconds: SECONDS };
    const light = version === 2 ? deckBytes(scene, options) : Buffer.from([...pulsesCsv(scene, options)].join(''));
    trials.push(await trial(inputFrom('walk', [light]), { stations: scene.stations }));
  }
  report(`simulated walks, version ${version}`, trials);
}

if (!lacksData()) {
  const drone = (name) => [
    `bitcraze-imu/${name}/angles.csv`,
    { rig: 'lighthouse-deck', stations: dataPath(`bitcraze-imu/${name}/system-config.yaml`) },
  ];
  const controller = (name) => [`redox-v1/controller_${name}.csv`, { rig: dataPath('redox-v1/controller.json') }];
  const groups = {
    'the deck': ['lh1_flight', 'lh1_carried', 'lh2_flight', 'lh2_carried'].map(drone),
    'SteamVR devices': [
      ...['still', 'covering', 'quick'].map(controller),
      ['libsurvive-v1/vive_cal_hmd.csv', { rig: dataPath('libsurvive-v1/vive_cal_hmd.json') }],
      ['libsurvive-v1/lh1_test_cal.rec', { device: 'T20' }],
      ['libsurvive-v1/lh1_test_cal.rec', { device: 'HMD' }],
      ['libsurvive-v2/lh2_test_cal.rec', {}],
    ],
  };
  for (const [name, logs] of Object.entries(groups)) {
    const trials = [];
    for (const [file, options] of logs) {
      const { stations } = calibrateStations(await readWalk(dataPath(file), options));
      trials.push(await trial(dataPath(file), { ...options, stations }));
    }
    report(`real light on ${name}`, trials);
  }
}
