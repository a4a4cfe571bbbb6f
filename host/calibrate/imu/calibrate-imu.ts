import { NoAnswerError } from '../../errors.js';
import { multiply, normalized } from '../../math/quaternion.js';
import {
  type Alignment,
  DEFAULT_CUTOFF_HZ,
  type ImuCalibration,
  type ImuMethod,
  type ImuSetup,
} from '../../model/imu.js';
import { UNKNOWN_OFFSET_WARNING } from '../timing/clock-offset.js';
import { doubtsAbout, explain } from './explanations.js';
import type { InertialTrack } from './inertial-track.js';
import { type ImuStreams, Recording } from './recording.js';
import { type Obstacle, RotationFollower } from './rotation-follower.js';
import { checkSettings } from './settings.js';
import { fitSetup } from './setup-fit.js';

const MEMORIES_SECONDS = [24, 12, 6, 3];
/** The memories are tried on this many seconds of motion. */
const TRIAL_SECONDS = 240;
/** A shorter memory has to predict better by this factor, since part of its gain comes from following mere noise. */
const SHORTER_MEMORY_GAIN = 0.99;
/** It also has to give an estimate for this share of the time that the longest does. */
const LEAST_COVERAGE = 0.9;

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

/**
 * The rotation from an IMU's world frame to the optical one, after Zhao and Cook, and the offset between their clocks.
 * The rotation drifts with the gyro: the result holds its last value, and `history` the earlier ones.
 * Throws NoAnswerError when the motion does not determine it.
 */
export function calibrateImu(streams: ImuStreams, options: ImuOptions = {}): ImuCalibration {
  checkSettings(options);
  const { method = 'wahba', cutoffHz = DEFAULT_CUTOFF_HZ } = options;
  const recording = new Recording(streams);
  const found = options.timeOffset === undefined ? fitSetup(recording, cutoffHz) : undefined;
  const fit = found ?? fitSetup(recording, cutoffHz, options.timeOffset ?? 0);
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
  if (!follower.alignment) throw new NoAnswerError(explain(obstacles));
  const result = {
    ...follower.alignment,
    ...setup,
    method,
    memorySeconds,
    headMounted: recording.headImu !== undefined,
    timeOffsetSigma: found?.sigma,
    history,
    orientations: () => corrected(recording.imu, history),
  };
  const unknownOffset = options.timeOffset === undefined && !found;
  return {
    ...result,
    warnings: [
      ...(unknownOffset ? [UNKNOWN_OFFSET_WARNING] : []),
      ...doubtsAbout(result, recording, follower.obstacle),
    ],
  };
}
