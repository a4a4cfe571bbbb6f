// The clock offsets and the lever arm, by least squares on the liveliest minute. The filtered paths are linear in the
// lever arm and nearly so in the offsets, so playing the minute once more for each gives their derivatives.

import { rotationOf } from '../../math/pose.js';
import { toRotationVector } from '../../math/quaternion.js';
import { median, rms } from '../../math/statistics.js';
import { norm, type Vector } from '../../math/vector.js';
import { AXES, type ImuSetup } from '../../model/imu.js';
import { prior, residualLengths } from '../../solve/least-squares/problem.js';
import { solve } from '../../solve/least-squares/solve.js';
import { findClockOffset, OFFSET_PRIOR, type OffsetFit, offsetSigma, settleOffset } from '../timing/clock-offset.js';
import type { Activity } from '../timing/likely-offsets.js';
import type { PathSink, Recording } from './recording.js';
import { INERTIAL, SetupResiduals, type SetupSample } from './setup-residuals.js';
import { type Spread, spreadOf } from './spread.js';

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
export const GOOD_MISFIT = 0.05;

/** A fault that the accelerometer may have. */
export interface Fault {
  /** With the same optical stream and attitude, and as its acceleration what one unit of the fault adds. */
  recording: Recording;
  sigma: number;
}

interface SetupSearch {
  cutoffHz: number;
  /** The offset is known. */
  holdOffset?: boolean;
  /** One step will do. */
  once?: boolean;
  faults?: readonly Fault[];
}

interface SetupStart extends ImuSetup, SetupSearch {
  excerpt: Excerpt;
}

export interface SetupFit extends OffsetFit, SetupStart {
  /** The size of the optical path over that of the inertial one. */
  scale: number;
  /** The RMS of the filtered optical path. */
  motion: number;
  /** The typical angle of the rotation between the two paths. */
  turn: number;
  /** Of the offset, and of the three parts of the lever arm. */
  spread(): Spread;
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
function linearise(recording: Recording, setup: SetupStart): SetupSample[] {
  const { excerpt, faults = [] } = setup;
  const play = (shift: number, leverArm: Vector = [0, 0, 0], played = recording) => {
    const paths = new Map<number, Float64Array>();
    const keep: PathSink = (index, x, z) => {
      paths.set(index, Float64Array.of(x[0], x[1], x[2], z[0], z[1], z[2]));
      return true;
    };
    const [timeOffset, headTimeOffset] = [setup.timeOffset + shift, setup.headTimeOffset + shift];
    played.play({ timeOffset, headTimeOffset, leverArm, cutoffHz: setup.cutoffHz }, keep, excerpt);
    return paths;
  };
  const runs = [play(0), play(-DIFFERENCE_STEP), play(DIFFERENCE_STEP), ...AXES.map((axis) => play(0, axis))];
  const faulty = faults.map((fault) => play(0, [0, 0, 0], fault.recording));
  return excerpt.flatMap((index) => {
    const [here, before, after, ...arms] = runs.flatMap((run) => run.get(index) ?? []);
    if (arms.length < AXES.length) return [];
    const rates = after.map((value, i) => (value - before[i]) / (2 * DIFFERENCE_STEP));
    return {
      t: recording.t[index],
      x: here.slice(0, 3),
      z: here.slice(3),
      inertialRates: [
        rates.slice(0, 3),
        ...arms.map((arm) => arm.slice(0, 3).map((value, i) => value - here[i])),
        ...faulty.map((run) => (run.get(index) as Float64Array).slice(0, 3)),
      ],
      opticalRate: rates.slice(3),
    };
  });
}

function improve(recording: Recording, last: SetupStart): SetupFit | undefined {
  const samples = linearise(recording, last);
  const motion = rms(samples.map(({ z }) => Math.hypot(...z)));
  if (samples.length < LEAST_SAMPLES || motion === 0) return undefined;
  const residuals = new SetupResiduals(samples);
  const { changes, rotations } = residuals;
  if (last.holdOffset) changes.hold([INERTIAL]);
  const sigmas = [
    OFFSET_PRIOR,
    Infinity,
    OFFSET_PRIOR,
    ...AXES.map(() => LEVER_ARM_PRIOR),
    ...(last.faults ?? []).map(({ sigma }) => sigma),
  ];
  const problem = { observations: [residuals, prior(changes, sigmas)], frames: rotations };
  // The first solve finds the size of the noise for the second.
  for (let round = 0; round < 2; round++) {
    residuals.noise = Math.max(median(residualLengths(residuals)) * residuals.noise, LEAST_NOISE_SHARE * motion);
    solve(problem, { tolerance: 1e-6, maxIterations: 10 });
  }
  const [headOffsetChange, scale, offsetChange, x, y, z] = changes.values;
  return {
    ...last,
    timeOffset: last.timeOffset + offsetChange,
    headTimeOffset: last.headTimeOffset + headOffsetChange,
    leverArm: [x, y, z],
    scale,
    motion,
    turn: median(rotations.map(({ pose }) => norm(toRotationVector(rotationOf(pose))))),
    spread: () => spreadOf(problem, residuals, [[changes, [0, 1, 2, 3].map((i) => INERTIAL + i)]]),
    sigma: offsetSigma(problem, changes, INERTIAL),
    misfit: Math.hypot((rms(residualLengths(residuals)) * residuals.noise) / motion, GOOD_MISFIT),
  };
}

function stepper(recording: Recording, optical: Activity, search: SetupSearch) {
  return (timeOffset: number, last?: SetupFit): SetupFit | undefined => {
    const excerpt = last?.excerpt ?? liveliest(recording, optical, timeOffset);
    return improve(recording, last ?? { ...search, timeOffset, headTimeOffset: 0, leverArm: [0, 0, 0], excerpt });
  };
}

/** From an offset that is nearly right. Gives nothing when the motion does not tell. */
export function refineSetup(recording: Recording, timeOffset: number, search: SetupSearch): SetupFit | undefined {
  const step = stepper(recording, recording.opticalActivity(search.cutoffHz), search);
  return search.once ? step(timeOffset) : settleOffset(step(timeOffset), step);
}

/** Finds the offset too, unless `timeOffset` is given. */
export function fitSetup(recording: Recording, cutoffHz: number, timeOffset?: number): SetupFit | undefined {
  if (timeOffset !== undefined) return refineSetup(recording, timeOffset, { cutoffHz, holdOffset: true });
  const optical = recording.opticalActivity(cutoffHz);
  return findClockOffset(optical, recording.inertialActivity(cutoffHz), stepper(recording, optical, { cutoffHz }));
}
