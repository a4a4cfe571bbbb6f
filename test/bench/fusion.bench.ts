// The tracker with an IMU, on real logs. Errors are against motion capture, with the scale fitted.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { mean, median, quantile } from '../../host/math/statistics.js';
import { fitPoints } from '../../host/solve/fit-points.js';
import { leanOf, openLog } from '../support/inertial.js';
import { dataPath, lacksData } from '../support/needs.js';
import { column, jumpsOf, largest, posesOf, unflagged } from '../support/tracking.js';
import { figure } from './figure.js';

const GAPS = { 0.1: 3, 0.25: 4.5, 0.5: 10, 1: 28 };
const errorsOf = (poses) => column(poses, 'scaledMm');

async function whole(name, atMost) {
  const log = await openLog(name);
  const all = await log.track({ imu: true });
  const poses = log.score(all);
  figure(`${name}, time with a pose`, 100 * log.timeWithPose(all), '%', { atLeast: 90 });
  figure(`${name}, mean error`, mean(errorsOf(poses)), 'mm', { atMost });
  const worst = largest(
    poses.filter(({ flags }) => flags.length === 0),
    'mm',
  );
  figure(`${name}, worst unflagged error`, worst, 'mm', { atMost: 100 });
  return { log, poses };
}

async function flight(name) {
  const { log } = await whole(name, 3.5);
  for (const [seconds, atMost] of Object.entries(GAPS).sort(([a], [b]) => a - b)) {
    const ends = await log.endsOfGaps(Number(seconds));
    const within = 100 * mean(ends.map(({ scaledMm, sigma }) => Number(scaledMm < 3000 * sigma)));
    figure(`${name}, median after ${ends.length} gaps of ${seconds} s`, median(errorsOf(ends)), 'mm', { atMost });
    figure(`${name}, of them within 3 sigma`, within, '%', { atLeast: 95 });
  }
  const oneDiode = await log.track({ imu: true, keep: (t, diode) => t < 5 || diode === 0 });
  figure(`${name}, one diode, mean error`, mean(errorsOf(log.score(oneDiode))), 'mm', { atMost: 4.5 });
  figure(`${name}, one diode, time with a pose`, 100 * log.timeWithPose(oneDiode), '%');
  for (const alone of [0, 1]) {
    const poses = await log.track({ imu: true, keep: (_t, _diode, station) => station === alone });
    const sure = unflagged(poses);
    figure(`${name}, station ${alone}, not ambiguous`, (100 * sure.length) / poses.length, '%', { atLeast: 90 });
    figure(`${name}, station ${alone}, mirror images among them`, sure.filter((pose) => leanOf(pose) > 50).length, '', {
      atMost: 0,
    });
  }
}

async function carried() {
  const second = await whole('lh2_carried', 4.5);
  figure('lh2_carried, 95th percentile', quantile(errorsOf(second.poses), 0.95), 'mm', { atMost: 12 });
  const { log, poses } = await whole('lh1_carried', 15);
  const instant = ({ t }) => t.toFixed(4);
  const lit = new Set((await log.track()).map(instant));
  const error = mean(errorsOf(poses.filter((pose) => lit.has(instant(pose)))));
  figure('lh1_carried, at the instants that light alone gives', error, 'mm', { atMost: 6.5 });
}

/** libsurvive's poses are on the host's clock and in a frame of its own, so the delay and a rigid fit are searched for. */
function distanceFromLibsurvive(path, poses) {
  const lines = gunzipSync(readFileSync(path))
    .toString()
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
  const theirs = lines
    .filter((words) => /POSE$/.test(words[2]) && /^(T20|replay_WM0)$/.test(words[1]))
    .map((words) => [words[0], ...words.slice(3, 6)].map(Number));
  const distanceAt = (delay) => {
    let at = 0;
    const pairs = poses.flatMap(({ t, pose }) => {
      while (at < theirs.length - 1 && theirs[at][0] < t + delay) at++;
      return Math.abs(theirs[at][0] - t - delay) < 0.005 ? [[pose.slice(0, 3), theirs[at].slice(1)]] : [];
    });
    if (pairs.length < poses.length / 3) return Number.POSITIVE_INFINITY;
    return median(fitPoints(column(pairs, 0), column(pairs, 1)).errors);
  };
  const nearest = (middle, step) =>
    Array.from({ length: 61 }, (_, i) => middle + (i - 30) * step)
      .map((delay) => ({ delay, metres: distanceAt(delay) }))
      .sort((a, b) => a.metres - b.metres)[0];
  return 1000 * nearest(nearest(theirs.at(-1)[0] - poses.at(-1).t, 0.04).delay, 0.002).metres;
}

async function libsurvive(name) {
  const path = dataPath(`libsurvive-v2/${name}.rec.gz`);
  for (const imu of [false, undefined]) {
    const poses = await posesOf(path, { stations: dataPath(`libsurvive-v2/${name}.config.json`), imu });
    const label = `${name}, ${imu === false ? 'light alone' : 'with its IMU'}`;
    const some = poses.filter((_, i) => i % 5 === 0);
    figure(`${label}, median distance from libsurvive`, distanceFromLibsurvive(path, some), 'mm');
    figure(
      `${label}, median residual`,
      1e6 *
        median(
          column(
            poses.filter(({ hits }) => hits > 0),
            'rms',
          ),
        ),
      'urad',
    );
    figure(`${label}, unflagged`, poses.filter(({ flags }) => flags.length === 0).length, `of ${poses.length}`);
    figure(`${label}, largest unflagged jump beyond its speed`, largest([{ mm: 0 }, ...jumpsOf(poses)], 'mm'), 'mm', {
      atMost: 45,
    });
  }
}

if (!lacksData()) {
  for (const name of ['lh1_flight', 'lh2_flight']) await flight(name);
  await carried();
  for (const name of ['tracker-bad-tracking', 'index-yank-up-down']) await libsurvive(name);
}
