import { multiply, normalized } from '../../math/quaternion.js';
import {
  type Alignment,
  DEFAULT_CUTOFF_HZ,
  type ImuCalibration,
  type ImuMethod,
  type ImuSetup,
} from '../../model/imu.js';
import { conclude, doubtful, doubtsOf, FailedVerdictError, failed, leftOut } from '../../solve/verdict/verdict.js';
import { UNKNOWN_OFFSET_WARNING } from '../timing/clock-offset.js';
import { checkAlignment, checkGyroScale, checkSigma, explain, spreadOverTime } from './explanations.js';
import type { InertialTrack } from './inertial-track.js';
import { type ImuStreams, Recording } from './recording.js';
import { type Obstacle, RotationFollower } from './rotation-follower.js';
import { checkSettings } from './settings.js';
import { fitSetup, type SetupFit } from './setup-fit.js';
import { sigmaOf } from './spread.js';
import {
  FITTING_MISFIT,
  findGyroScale,
  findMistake,
  type GyroScale,
  MIRRORED,
  misfitOf,
  trialStreams,
  withGyroScale,
} from './trials.js';

const MEMORIES_SECONDS = [24, 12, 6, 3];
/** The memories are tried on this many seconds of motion. */
const TRIAL_SECONDS = 240;
/** A shorter memory has to predict better by this factor, since part of its gain comes from following mere noise. */
const SHORTER_MEMORY_GAIN = 0.99;
/** It also has to give an estimate for this share of the time that the longest does. */
const LEAST_COVERAGE = 0.9;
/** Of the motion. Real IMUs on a quiet tracker leave 0.05 to 0.06, and with less no mistake is looked for. */
const SUSPECT_MISFIT = 0.08;
/** Radians. An error of the gyro's scale turns the attitude by that share of how far the device swings, about this. */
const USUAL_SWING = 1;
/** How far a gyro's scale is off where the motion does not tell. */
const GYRO_SCALE_PRIOR = 0.01;

export interface ImuOptions {
  method?: ImuMethod;
  /** Optical time minus IMU time, if known. */
  timeOffset?: number;
  /** Of the DC-blocking filters. */
  cutoffHz?: number;
  /** The time constant of the forgetting. Left out, it is the one that predicts the recording best. */
  memorySeconds?: number;
}

/** A wandering gyro wants a short memory and a noisy camera a long one. Each is judged by how well it predicts. */
function chooseMemory(recording: Recording, setup: ImuSetup, method: ImuMethod): number {
  const followers = MEMORIES_SECONDS.map((seconds) => new RotationFollower(method, seconds));
  recording.play(setup, (index, x, z) => {
    for (const follower of followers) follower.add(recording.t[index], x, z);
    return followers[0].prediction.seconds < TRIAL_SECONDS;
  });
  const errors = followers.map(({ prediction: { squares, seconds } }) =>
    seconds > LEAST_COVERAGE * followers[0].prediction.seconds ? squares / seconds : Number.POSITIVE_INFINITY,
  );
  const best = errors.reduce((kept, error, i) => (error < SHORTER_MEMORY_GAIN * errors[kept] ? i : kept), 0);
  return MEMORIES_SECONDS[best];
}

function* corrected(imu: InertialTrack, history: readonly Alignment[]): ReturnType<ImuCalibration['orientations']> {
  let latest = -1;
  for (let index = 0; index < imu.count; index++) {
    const t = imu.timeOf(index);
    while (latest + 1 < history.length && history[latest + 1].t <= t) latest++;
    if (latest >= 0)
      yield { t, opticalFromBody: normalized(multiply(history[latest].opticalFromImu, imu.orientationOf(index))) };
  }
}

interface Fitted {
  streams: ImuStreams;
  recording: Recording;
  /** The fit that found the offset, if one did. */
  found?: SetupFit;
  fit?: SetupFit;
  gyroScale?: GyroScale;
}

function fitted(streams: ImuStreams, cutoffHz: number, timeOffset?: number): Fitted {
  const recording = new Recording(streams);
  const found = timeOffset === undefined ? fitSetup(recording, cutoffHz) : undefined;
  return { streams, recording, found, fit: found ?? fitSetup(recording, cutoffHz, timeOffset ?? 0) };
}

/** Corrects the gyro's scale, and throws when one of the usual mistakes explains what is left. */
function fitStreams(streams: ImuStreams, cutoffHz: number, timeOffset?: number): Fitted {
  const given = fitted(streams, cutoffHz, timeOffset);
  const part = trialStreams(
    streams,
    given.recording,
    given.found ?? (timeOffset === undefined ? undefined : given.fit),
  );
  const gyroScale = given.fit && !streams.imu.orientation ? findGyroScale(part, given.fit) : undefined;
  const factor = gyroScale?.value ?? 1;
  const best = factor === 1 ? given : fitted(withGyroScale(streams, factor), cutoffHz, timeOffset);
  const offset = best.found && best.found.misfit < FITTING_MISFIT ? best.found.timeOffset : timeOffset;
  const mistake = !best.fit || best.fit.misfit > SUSPECT_MISFIT ? findMistake(part, cutoffHz, offset) : undefined;
  if (mistake) throw new FailedVerdictError([failed('mistake', mistake)]);
  return { ...best, gyroScale };
}

/** Motion in one plane fits its mirror image as well. */
function mirrorShows({ streams, recording, fit }: Fitted): boolean {
  if (!fit) return false;
  return misfitOf(MIRRORED.undo(trialStreams(streams, recording, fit)), fit.cutoffHz, fit.timeOffset) > 2 * fit.misfit;
}

/**
 * The rotation from an IMU's world frame to the optical one, after Zhao and Cook, and the offset between their clocks.
 * The rotation drifts with the gyro: the result holds its last value, and `history` the earlier ones.
 * Throws NoAnswerError when the motion does not determine it, or the streams hold a known mistake.
 */
export function calibrateImu(streams: ImuStreams, options: ImuOptions = {}): ImuCalibration {
  checkSettings(options);
  const { method = 'wahba', cutoffHz = DEFAULT_CUTOFF_HZ } = options;
  const best = fitStreams(streams, cutoffHz, options.timeOffset);
  const { recording, found, fit, gyroScale } = best;
  const { timeOffset = options.timeOffset ?? 0, headTimeOffset = 0, leverArm = [0, 0, 0] } = fit ?? {};
  const setup: ImuSetup = { timeOffset, headTimeOffset, leverArm, cutoffHz };
  const memorySeconds = options.memorySeconds ?? chooseMemory(recording, setup, method);
  const follower = new RotationFollower(method, memorySeconds);
  const history: Alignment[] = [];
  const obstacles = new Map<Obstacle, number>();
  recording.play(setup, (index, x, z) => {
    if (follower.add(recording.t[index] - timeOffset, x, z) && follower.alignment) history.push(follower.alignment);
    if (follower.obstacle) obstacles.set(follower.obstacle, (obstacles.get(follower.obstacle) ?? 0) + 1);
    return true;
  });
  const { alignment } = follower;
  if (!alignment) throw new FailedVerdictError([failed('no-answer', explain(obstacles))]);
  const formal = Math.hypot(
    alignment.sigma,
    gyroScale ? USUAL_SWING * Math.min(gyroScale.sigma || 0, GYRO_SCALE_PRIOR) : 0,
  );
  const spread = spreadOverTime(history, memorySeconds);
  const corrects = gyroScale !== undefined && gyroScale.value !== 1;
  const judged = conclude([
    options.timeOffset === undefined && !found && doubtful('clock', UNKNOWN_OFFSET_WARNING),
    ...checkAlignment(alignment, recording, follower.obstacle),
    checkSigma(formal, spread),
    corrects && checkGyroScale(gyroScale.value),
    !mirrorShows(best) && leftOut('a left-handed frame, which motion in one plane cannot show'),
    leftOut("the IMU's own errors of attitude that last less than a few seconds"),
  ]);
  return {
    ...alignment,
    ...setup,
    sigma: Math.max(formal, spread),
    ...(corrects ? { gyroScale: gyroScale.value } : {}),
    method,
    memorySeconds,
    headMounted: recording.headImu !== undefined,
    timeOffsetSigma: found && sigmaOf(found.spread()[0]),
    history,
    orientations: () => corrected(recording.imu, history),
    ...judged,
    warnings: doubtsOf(judged),
  };
}
