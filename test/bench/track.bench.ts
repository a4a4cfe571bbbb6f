// `pharos track` on the real recordings, its speed and memory on long ones, and the speed of the table reader.
import { spawnSync } from 'node:child_process';
import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { readTable } from '../../host/formats/table.js';
import { Random } from '../../host/math/random.js';
import { median, rms } from '../../host/math/statistics.js';
import { MILLIMETRE } from '../../host/math/units.js';
import { TRACK_METHODS } from '../../host/model/tracking.js';
import { makeScene, pulsesCsv, simulateDeck } from '../../host/simulate/lighthouse/index.js';
import { track } from '../../host/track/track.js';
import { fitCircle, fitLine, headsetErrors, tracked, vrduinoErrors } from '../host/track/support.js';
import { pharosArguments } from '../support/cli.js';
import { dataPath, lacksData } from '../support/needs.js';
import { figure, secondsOf } from './figure.js';

const MEGABYTE = 2 ** 20;
const LONG_SECONDS = 1200;
const millimetres = (name, metres, target) => figure(name, metres / MILLIMETRE, 'mm', target);
const folder = mkdtempSync(join(tmpdir(), 'pharos-'));

async function realRecordings() {
  millimetres('VRduino, homography from its reference, median', median(await vrduinoErrors('homography')), {
    atMost: 0.05,
  });
  millimetres('VRduino, refined from its reference, median', median(await vrduinoErrors('refined')), { atMost: 0.2 });
  for (const [station, error] of Object.entries(await headsetErrors('tracked')))
    millimetres(`still headset from its fit to ${station}, median`, error, { atMost: 10 });
  const still = await tracked(dataPath('deck-uart/one_station_still.bin'));
  figure('one_station_still', still.poses.length, 'poses', { atLeast: 9000 });
  const circle = fitCircle((await tracked(dataPath('deck-uart/circle_10cm.bin'))).positions);
  millimetres('circle_10cm, radius', circle.radius);
  millimetres('circle_10cm, RMS from the circle', rms(circle.misses));
  const line = fitLine((await tracked(dataPath('deck-uart/line_30cm.bin'))).positions);
  millimetres('line_30cm, length', line.length);
  millimetres('line_30cm, RMS from the line', rms(line.misses));
}

async function written(name, pieces) {
  await pipeline(pieces, createWriteStream(join(folder, name)));
  return join(folder, name);
}

/** The whole command, start-up and output included. */
async function timesRealTime(path, method) {
  const args = [...pharosArguments, 'track', path, '--method', method, '--out', join(folder, 'poses.csv')];
  const run = () => {
    const { status, stderr } = spawnSync(process.execPath, args);
    if (status !== 0) throw new Error(String(stderr));
  };
  return LONG_SECONDS / (await secondsOf(run, { runs: 3, warmUps: 0 }));
}

/** What is still in use after a collection, at the end less at the second minute. */
async function memoryGrowth(path) {
  const sizes = [];
  for await (const poses of track(path).batches()) {
    if (poses[0].t < [120, LONG_SECONDS - 30][sizes.length] || sizes.length === 2) continue;
    // The second collection waits for the first to have freed its buffers.
    globalThis.gc();
    globalThis.gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    sizes.push((heapUsed + arrayBuffers) / MEGABYTE);
  }
  return sizes[1] - sizes[0];
}

function* deckFrames(scene) {
  for (const { bytes } of simulateDeck(scene, { seconds: LONG_SECONDS })) yield bytes;
}

async function longRecordings() {
  const pulses = await written('pulses.csv', pulsesCsv(makeScene({ motion: 'waved' }), { seconds: LONG_SECONDS }));
  for (const method of TRACK_METHODS)
    figure(`20 minutes of pulses, ${method}`, await timesRealTime(pulses, method), 'times real time', { atLeast: 100 });
  const deck = await written('deck.bin', deckFrames(makeScene({ version: 2, motion: 'waved' })));
  figure('20 minutes of deck bytes, tracked', await timesRealTime(deck, 'tracked'), 'times real time', {
    atLeast: 100,
  });
  figure('memory gained from minute 2 to minute 20', await memoryGrowth(pulses), 'MB', { atMost: 1 });
}

function* imuLines(names) {
  const random = new Random(1);
  yield `${names}\n`;
  for (let row = 0; row < 3600 * 200; row++)
    yield `${(row / 200).toFixed(3)},${names.slice(1).map(() => random.normal().toFixed(5))}\n`;
}

async function longTable() {
  const names = ['t', 'gx', 'gy', 'gz', 'ax', 'ay', 'az'];
  const path = await written('imu.csv', imuLines(names));
  const form = { kind: 'an IMU file', columns: Object.fromEntries(names.map((name) => [name, 'number'])) };
  figure('reading an hour of 200 Hz IMU rows', await secondsOf(() => readTable(path, form)), 's', { atMost: 2 });
}

try {
  if (!lacksData()) await realRecordings();
  await longRecordings();
  await longTable();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
