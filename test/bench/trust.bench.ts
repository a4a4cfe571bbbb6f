// What a pose with no flag is worth, by light alone. PHAROS_TRUST_SEEDS=FROM-TO runs only those mixes of faults, and 0-0 only the recordings.
import { readStations } from '../../host/formats/stations-file.js';
import { mean, median } from '../../host/math/statistics.js';
import { isWrong, quietPoses } from '../support/fault-mixes.js';
import { leanOf, openLog } from '../support/inertial.js';
import { dataPath, lacksData } from '../support/needs.js';
import { column, jumpsOf, largest, posesOf, quiet, unflagged } from '../support/tracking.js';
import { figure } from './figure.js';

const SCENE_SECONDS = 30;
const DAY = (24 * 3600) / SCENE_SECONDS;
const percent = (rows, holds) => (100 * rows.filter(holds).length) / rows.length;
const mirrored = (poses) => unflagged(poses).filter((pose) => leanOf(pose) > 50).length;

async function flight(name, releasedMm) {
  const log = await openLog(name);
  const poses = log.score(await log.track());
  figure(`${name}, unflagged`, (100 * quiet(poses).length) / poses.length, '%', { atLeast: 90 });
  figure(`${name}, mean error`, Number(mean(column(poses, 'mm')).toFixed(2)), 'mm', { atMost: releasedMm });
  figure(
    `${name}, within 3 sigma`,
    percent(poses, ({ mm, sigma }) => mm < 3000 * sigma),
    '%',
    { atLeast: 95 },
  );
  const ratio = (1000 * median(column(poses, 'sigma'))) / median(column(poses, 'mm'));
  figure(`${name}, median sigma over median error`, ratio, '', { atMost: 3 });
  let mirrors = mirrored(poses);
  for (const alone of [0, 1])
    mirrors += mirrored(await log.track({ keep: (_t, _diode, station) => station === alone }));
  figure(`${name}, mirror images not ambiguous, with both stations and each alone`, mirrors, '', { atMost: 0 });
}

async function carried(name, mostPercent, releasedQuiet) {
  const log = await openLog(name);
  const poses = quiet(log.score(await log.track()));
  figure(`${name}, unflagged`, poses.length, `of ${releasedQuiet} as released`, {
    atLeast: Math.ceil(0.7 * releasedQuiet),
  });
  figure(
    `${name}, of them over 50 mm off`,
    percent(poses, ({ mm }) => mm > 50),
    '%',
    { atMost: mostPercent },
  );
  figure(`${name}, the worst of them`, largest(poses, 'mm'), 'mm', { atMost: 100 });
}

async function spunAndCaught() {
  const placed = await readStations(dataPath('libsurvive-v2/tracker-bad-tracking.config.json'));
  const stations = placed.map((station) => ({ ...station, worldFromStation: undefined }));
  const poses = await posesOf(dataPath('libsurvive-v2/tracker-bad-tracking.rec.gz'), { stations, imu: false });
  const jump = largest(jumpsOf(poses), 'mm');
  figure('tracker-bad-tracking, largest unflagged jump beyond its speed', jump, 'mm', { atMost: 45 });
}

async function mixes(from, to) {
  const sums = { all: 0, quiet: 0, wrong: 0, blind: 0 };
  for (let seed = from; seed < to; seed++) {
    const poses = await quietPoses(seed, SCENE_SECONDS);
    const wrong = poses.quiet.filter((pose) => isWrong(pose) && !pose.blind);
    sums.blind += poses.quiet.filter(({ blind }) => blind).length;
    sums.all += poses.all;
    sums.quiet += poses.quiet.length;
    sums.wrong += wrong.length;
    if (wrong.length === 0) continue;
    const worst = ['mm', 'degrees'].map((unit) => `${largest(wrong, unit).toFixed(0)} ${unit}`).join(', ');
    console.log(`     seed ${seed}: ${wrong.length} poses from ${wrong[0].t.toFixed(2)} s, up to ${worst}`);
  }
  figure('mixes of faults', ((to - from) * SCENE_SECONDS) / 3600, 'hours');
  figure('unflagged poses', sums.quiet, `of ${sums.all}`);
  figure('of them over 100 mm or 30 degrees off, where the light holds no evidence', sums.blind, '');
  figure('of them over 100 mm or 30 degrees off, elsewhere', sums.wrong, '', { atMost: 0 });
}

const chosen = process.env.PHAROS_TRUST_SEEDS?.split('-').map(Number);
if (!chosen?.[1] && !lacksData()) {
  // The last figures are those of release 5456517, scored in the same way.
  await flight('lh1_flight', 3.84);
  await flight('lh2_flight', 5.71);
  await carried('lh1_carried', 0.5, 2155);
  await carried('lh2_carried', 0.1, 8608);
  await spunAndCaught();
}
if (chosen?.[1] !== 0) await mixes(...(chosen ?? [0, DAY]));
