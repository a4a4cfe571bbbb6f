// Boards with an IMU, under simulated light and under a real log's.
import { PoseTrack } from '../../../host/calibrate/timing/pose-track.js';
import { readImu } from '../../../host/formats/imu.js';
import { ANGLES } from '../../../host/formats/recordings/angles.js';
import { secondsIntoTurn } from '../../../host/formats/recordings/rotor-phases.js';
import { readStations } from '../../../host/formats/stations-file.js';
import { readTable } from '../../../host/formats/table.js';
import { positionOf, rotationOf } from '../../../host/math/pose.js';
import { angleBetween } from '../../../host/math/quaternion.js';
import { distance } from '../../../host/math/vector.js';
import { BUILT_IN_RIGS } from '../../../host/model/built-in-rigs.js';
import { rigImu } from '../../../host/simulate/imu/rig-imu.js';
import { STATION_HZ } from '../../../shared/lighthouse/tick-clock.js';
import { turnTicks } from '../../../shared/lighthouse/v2/channels.js';
import { dataPath } from '../../support/needs.js';
import { deckFile, trackContent } from '../agreement.js';
import { CodedTrial } from '../coded-trial.js';
import { DECK_HZ } from '../real-light.js';
import { Trial } from '../trial.js';

export const RATE_ERROR = 0.017;

/** Started, asked for frames, and ready for light. */
function boardWith(firmware, chip) {
  const Kind = firmware.frontEnd === 'ts4231' ? CodedTrial : Trial;
  const trial = new Kind({ firmware: { imu: 'lsm6ds3', ...firmware }, imu: { rateError: RATE_ERROR, ...chip } });
  trial.askForFrames().startUp();
  if (trial.deck) trial.runUntil(() => trial.deck.state === 'running');
  return trial;
}

export function imuTrial(scene, firmware = {}, chip = {}) {
  const stations = scene.stations.length > 1 ? scene.stations : [];
  const trial = boardWith({ rig: scene.rig, stations, ...firmware }, chip).simulate(scene);
  const sampleAt = rigImu(scene);
  trial.imu.feel = (seconds) => sampleAt(seconds - trial.lightStart);
  return trial;
}

/** The samples that the board has copied to the host. */
export function sentSamples(trial) {
  const samples = trial.said('imu').flatMap((message) => message.samples);
  const [t, gx, gy, gz, ax, ay, az] = [0, 1, 2, 3, 4, 5, 6].map((at) => samples.map((sample) => sample[at]));
  return { t, gyro: [gx, gy, gz], acceleration: [ax, ay, az] };
}

const BITS_A_SECOND = 6e6;
const UNKNOWN_POLYNOMIAL = 63;
const WIDTH_TICKS = 200;
/** The log's times are whole microseconds, so each turn's start follows them only by this share. */
const FOLLOWING = 0.02;

/** The frames that a deck would have sent for the rows of a version 2 angle file, `from` seconds on. */
function framesOf({ t, sensor, station, sweep, angle }, from, seconds) {
  const [starts, frames] = [[], []];
  for (let row = t.findIndex((time) => time > from); t[row] < from + seconds; row++) {
    const [key, into] = [station[row], secondsIntoTurn(station[row], sweep[row], angle[row])];
    const [seen, period] = [t[row] - from - into, turnTicks(key) / STATION_HZ];
    const turns = Math.round((seen - (starts[key] ?? seen)) / period);
    const expected = (starts[key] ?? seen) + turns * period;
    starts[key] = turns === 0 ? expected : expected + FOLLOWING * (seen - expected);
    // Only one pulse of a sweep carries the offset. Its bits are whole, so it takes the error of that rounding.
    const leads = station[row - 1] !== key || sweep[row - 1] !== sweep[row] || t[row] - t[row - 1] > 1e-3;
    const bits = Math.round(into * BITS_A_SECOND);
    const time = starts[key] + (leads ? bits / BITS_A_SECOND : into);
    const head = sensor[row] | ((leads ? 2 * key : UNKNOWN_POLYNOMIAL) << 2) | (WIDTH_TICKS << 8);
    const bytes = Buffer.alloc(12);
    for (const [at, word] of [head, leads ? bits : 0, 0, Math.round(time * DECK_HZ)].entries())
      bytes.writeUIntLE(word & 0xffffff, 3 * at, 3);
    frames.push({ time, bytes });
  }
  for (let time = 0; time < seconds; time += 0.5) frames.push({ time, bytes: Buffer.alloc(12, 0xff) });
  return frames.filter(({ time }) => time >= 0).sort((a, b) => a.time - b.time);
}

/** As `calibrate rig` finds it on the logs. */
const CRAZYFLIE = {
  ...BUILT_IN_RIGS['lighthouse-deck'],
  imu: { position: [0, 0.005, -0.012], orientation: [1, 0, 0, 0], lag: 0.008 },
};

/** Plays a stretch of a version 2 log of bitcraze-imu, with the chip feeling the log's samples, joined by lines. */
export async function playRealLog(name, from, seconds) {
  const file = (part) => dataPath(`bitcraze-imu/${name}/${part}`);
  const setup = { rig: CRAZYFLIE, stations: await readStations(file('system-config.yaml')) };
  const frames = framesOf((await readTable(file('angles.csv'), ANGLES)).columns, from, seconds);
  const log = await readImu(file('imu.csv'));
  const trial = boardWith({ frontEnd: 'deck', ...setup });
  trial.send('\x10require("pharos").raw(true)\n').play(frames);
  let row = 1;
  trial.imu.feel = (now) => {
    const t = now - trial.lightStart + from;
    while (log.t[row] < t) row++;
    const share = (t - log.t[row - 1]) / (log.t[row] - log.t[row - 1]);
    const between = (column) => column[row - 1] + share * (column[row] - column[row - 1]);
    return { gyro: log.gyro.map(between), acceleration: log.acceleration.map(between) };
  };
  trial.run(seconds);
  const tracked = (imu) => trackContent(deckFile(frames), { ...setup, imu });
  return {
    trial,
    fromSent: await tracked(sentSamples(trial)),
    fromLog: await tracked({ ...log, t: log.t.map((t) => t - from) }),
  };
}

/** For each of the board's unflagged poses from a time on, how far `track`'s path is from it at that instant. */
export function differences(trial, hostPoses, from) {
  const path = new PoseTrack(hostPoses);
  const pairs = trial
    .said('pose')
    .map(({ pose }) => ({ ...pose, twin: pose.t > from && pose.flags.length === 0 && path.at(pose.t) }))
    .filter(({ twin }) => twin);
  return {
    metres: pairs.map(({ pose, twin }) => distance(positionOf(pose), positionOf(twin))),
    radians: pairs.map(({ pose, twin }) => angleBetween(rotationOf(pose), rotationOf(twin))),
  };
}
