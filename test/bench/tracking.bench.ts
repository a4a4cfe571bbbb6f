// The accuracy of the method `tracked`, on simulated and on real light.
import { positionOf } from '../../host/math/pose.js';
import { median, rms } from '../../host/math/statistics.js';
import { DEGREE } from '../../host/math/units.js';
import { norm } from '../../host/math/vector.js';
import { makeScene } from '../../host/simulate/lighthouse/index.js';
import { openRecording } from '../../host/track/recording.js';
import { makeSolver } from '../../host/track/track.js';
import { OUTCOME_FIX, OUTCOME_UNPLACED } from '../../shared/pose/solver-counters.js';
import { dataPath, lacksData } from '../support/needs.js';
import {
  between,
  column,
  controllerOptions,
  jitterPoses,
  jumpsOf,
  largest,
  posesOf,
  quiet,
  stepsOf,
  trackScene,
  unflagged,
  withReflections,
} from '../support/tracking.js';
import { figure } from './figure.js';

const SEEDS = [1, 2, 3, 4, 5];

/** The largest RMS of each error over the scenes. */
async function worst(scenes, options) {
  const runs = [];
  for (const scene of scenes) {
    const poses = await trackScene(scene, 20, options);
    runs.push({ mm: rms(column(poses, 'mm')), degrees: rms(column(poses, 'degrees')) });
  }
  return { mm: largest(runs, 'mm'), degrees: largest(runs, 'degrees') };
}

async function simulated() {
  const scenes = (options) => SEEDS.map((seed) => makeScene({ seed, ...options }));
  const refined = await worst(scenes({ range: 1.4, tilt: 35 * DEGREE }), { method: 'refined' });
  figure('still at 1.4 m, refined', refined.mm, 'mm', { atMost: 1.4 });
  figure('still', (await worst(scenes())).mm, 'mm', { atMost: 0.5 });
  const waved = scenes({ motion: 'waved' });
  const moving = await worst(waved);
  figure('waved', moving.mm, 'mm', { atMost: 1.3 });
  figure('waved', moving.degrees, 'degrees', { atMost: 0.25 });
  figure('waved, refined', (await worst(waved, { method: 'refined' })).mm, 'mm');
  const reflected = [-0.02, -0.008, 0.008, 0.02].flatMap((offset) =>
    waved.map((scene) => withReflections(scene, offset)),
  );
  figure('waved, with false hits on two diodes', (await worst(reflected)).mm, 'mm', { atMost: 2 });

  const roaming = await trackScene(makeScene({ motion: 'random' }), 600);
  figure('random motion, worst unflagged error', largest(unflagged(roaming), 'degrees'), 'degrees', { atMost: 10 });
  figure('random motion, flagged ambiguous', 100 * (1 - unflagged(roaming).length / roaming.length), '%');
  const covered = await trackScene({ ...waved[0], hidden: (t) => t > 4 && t < 5 }, 6);
  figure('first pose after 1 s in the dark', between(covered, 5, 6)[0].t - 5, 's', { atMost: 0.1 });
  const halved = await trackScene({ ...waved[0], hidden: (t, sensor) => t > 4 && sensor < 2 }, 6);
  figure('last pose after two diodes are covered', halved.at(-1).t - 4, 's', { atMost: 0.15 });
}

/** Of the chosen station's sweeps that hit the rig at all. */
async function shareWithPose(path, options) {
  const recording = await openRecording(path, options);
  const solver = makeSolver(recording, 'tracked', { onFix() {} });
  await recording.play(solver);
  const { outcomes } = solver.counters;
  return outcomes[OUTCOME_FIX] / (outcomes.reduce((sum, count) => sum + count) - outcomes[OUTCOME_UNPLACED]);
}

async function real() {
  const still = await posesOf(dataPath('redox-v1/controller_still.csv'), controllerOptions());
  const range = median(still.map(({ pose }) => norm(positionOf(pose))));
  figure('controller_still, range', range, 'm', { atLeast: 1.349, atMost: 1.369 });
  for (const name of ['controller_covering', 'controller_quick']) {
    for (const station of ['C33B4DE1', 'BEC08E38']) {
      const [path, options] = [dataPath(`redox-v1/${name}.csv`), controllerOptions(station)];
      const poses = await posesOf(path, options);
      const jumps = [{ mm: 0, degrees: 0 }, ...jumpsOf(poses)];
      figure(`${name}, ${station}, largest jump beyond its speed`, largest(jumps, 'mm'), 'mm', { atMost: 100 });
      figure(`${name}, ${station}, the same`, largest(jumps, 'degrees'), 'degrees', { atMost: 40 });
      figure(`${name}, ${station}, unflagged`, (100 * quiet(poses).length) / poses.length, '%');
      figure(`${name}, ${station}, sweeps with a pose`, 100 * (await shareWithPose(path, options)), '%');
    }
  }
  for (const [name, atMost] of Object.entries({ lh1_jitter: 0.25, lh2_jitter: 0.13 })) {
    figure(`${name}, RMS step`, rms(column(stepsOf(await jitterPoses(name)), 'mm')), 'mm', { atMost });
  }
  for (const method of ['tracked', 'refined', 'homography']) {
    const depths = (await posesOf(dataPath('vrduino/clock_ticks.csv'), { method })).map(({ pose }) => pose[2] * 1000);
    figure(
      `VRduino, RMS step in depth, ${method}`,
      rms(depths.slice(1).map((depth, row) => depth - depths[row])),
      'mm',
    );
  }
}

await simulated();
if (!lacksData()) await real();
