// The clock offsets and the lever arm, by least squares on the liveliest minute. The filtered paths are linear in the
// lever arm and nearly so in the offsets, so playing the minute once more for each gives their derivatives.
import { median, rms } from '../../math/statistics.js';
import type { Vector } from '../../math/vector.js';
import { AXES, type ImuSetup } from '../../model/imu.js';
import { prior, residualLengths } from '../../solve/least-squares/problem.js';
import { solve } from '../../solve/least-squares/solve.js';
import { findClockOffset, OFFSET_PRIOR, type OffsetFit, offsetSigma, settleOffset } from '../timing/clock-offset.js';
import type { Activity } from '../timing/likely-offsets.js';
import type { PathSink, Recording } from './recording.js';
import { SetupResiduals, type SetupSample } from './setup-residuals.js';

const EXCERPT_SECONDS = 60;
/** Closer samples share their errors, and add little. */
const SAMPLE_SECONDS = 0.05;
const LEAST_SAMPLES = 20;
/** Seconds. */
const DIFFERENCE_STEP = 0.005;
/** Metres. It holds the lever arm at 0 along an axis that the body does not swing. */
const LEVER_ARM_PRIOR = 0.05;
/** Of the motion. A closer fit than this is not believed, so that the priors still hold on noiseless data. */
const LEAST_NOISE_SHARE = 0.01;
/** Of the motion. Misfits below this come from the attitude as much as from the clock, and do not rank offsets. */
const GOOD_MISFIT = 0.05;

interface SetupFit extends OffsetFit, ImuSetup {
  excerpt: Excerpt;
}

/** Indices of optical samples. */
type Excerpt = readonly number[];

/** The optical samples of the stretch with the most motion, among those that the IMU covers at this offset. */
function liveliest(recording: Recording, { t, value }: Activity, timeOffset: number): Excerpt {
  const [start, end] = [recording.imu.start + timeOffset, recording.imu.end + timeOffset];
  // The root keeps a glitch from outweighing real motion.
  const worth = value.map((size, i) => (t[i] >= start && t[i] <= end ? Math.sqrt(size) : 0));
  let best = { sum: 0, end };
  for (let first = 0, last = 0, sum = 0; last < t.length; last++) {
    sum += worth[last];
    while (t[last] - t[first] > EXCERPT_SECONDS) sum -= worth[first++];
    if (sum > best.sum) best = { sum, end: t[last] };
  }
  const times = recording.t;
  const tick = (index: number): number => Math.floor((best.end - times[index]) / SAMPLE_SECONDS);
  const excerpt: number[] = [];
  for (let i = 0; times[i] <= best.end; i++) {
    if (times[i] > best.end - EXCERPT_SECONDS && tick(i) !== tick(i - 1)) excerpt.push(i);
  }
  return excerpt;
}

/** The paths with no lever arm, and their derivatives. x depends on one offset and z on the other: both move at once. */
function linearise(recording: Recording, setup: Omit<ImuSetup, 'leverArm'>, excerpt: Excerpt): SetupSample[] {
  const play = (shift: number, leverArm: Vector = [0, 0, 0]) => {
    const paths = new Map<number, Float64Array>();
    const keep: PathSink = (index, x, z) => {
      paths.set(index, Float64Array.of(x[0], x[1], x[2], z[0], z[1], z[2]));
      return true;
    };
    const [timeOffset, headTimeOffset] = [setup.timeOffset + shift, setup.headTimeOffset + shift];
    recording.play({ timeOffset, headTimeOffset, leverArm, cutoffHz: setup.cutoffHz }, keep, excerpt);
    return paths;
  };
  const runs = [play(0), play(-DIFFERENCE_STEP), play(DIFFERENCE_STEP), ...AXES.map((axis) => play(0, axis))];
  return excerpt.flatMap((index) => {
    const [here, before, after, ...arms] = runs.flatMap((run) => run.get(index) ?? []);
    if (arms.length < AXES.length) return [];
    const rates = after.map((value, i) => (value - before[i]) / (2 * DIFFERENCE_STEP));
    return {
      t: recording.t[index],
      x: here.slice(0, 3),
      z: here.slice(3),
      inertialRates: [rates.slice(0, 3), ...arms.map((arm) => arm.slice(0, 3).map((value, i) => value - here[i]))],
      opticalRate: rates.slice(3),
    };
  });
}

function improve(
  recording: Recording,
  last: Omit<SetupFit, 'sigma' | 'misfit'>,
  holdOffset: boolean,
): SetupFit | undefined {
  const samples = linearise(recording, last, last.excerpt);
  const motion = rms(samples.map(({ z }) => Math.hypot(...z)));
  if (samples.length < LEAST_SAMPLES || motion === 0) return undefined;
  const residuals = new SetupResiduals(samples);
  const { changes, rotations } = residuals;
  if (holdOffset) changes.hold([0]);
  const sigmas = [OFFSET_PRIOR, ...AXES.map(() => LEVER_ARM_PRIOR), OFFSET_PRIOR, Number.POSITIVE_INFINITY];
  const problem = { observations: [residuals, prior(changes, sigmas)], frames: rotations };
  // The first solve finds the size of the noise for the second.
  for (let round = 0; round < 2; round++) {
    residuals.noise = Math.max(median(residualLengths(residuals)) * residuals.noise, LEAST_NOISE_SHARE * motion);
    solve(problem, { tolerance: 1e-6, maxIterations: 10 });
  }
  const [offsetChange, x, y, z, headOffsetChange] = changes.values;
  return {
    ...last,
    timeOffset: last.timeOffset + offsetChange,
    headTimeOffset: last.headTimeOffset + headOffsetChange,
    leverArm: [x, y, z],
    sigma: offsetSigma(problem, changes),
    misfit: Math.hypot((rms(residualLengths(residuals)) * residuals.noise) / motion, GOOD_MISFIT),
  };
}

/** Finds the offset too, unless `timeOffset` is given. Gives nothing when the motion does not tell. */
export function fitSetup(recording: Recording, cutoffHz: number, timeOffset?: number): SetupFit | undefined {
  const optical = recording.opticalActivity(cutoffHz);
  const step = (offset: number, last?: SetupFit): SetupFit | undefined => {
    const excerpt = last?.excerpt ?? liveliest(recording, optical, offset);
    const from = last ?? { timeOffset: offset, headTimeOffset: 0, leverArm: [0, 0, 0], cutoffHz, excerpt };
    return improve(recording, from, timeOffset !== undefined);
  };
  if (timeOffset !== undefined) return settleOffset(step(timeOffset), step);
  return findClockOffset(optical, recording.inertialActivity(cutoffHz), step);
}
