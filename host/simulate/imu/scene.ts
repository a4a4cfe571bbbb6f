// A remote with an IMU and a marker, waved in front of a camera that stands still or is worn on the head.

import { invert, makePose, type Pose, transformPoint } from '../../math/pose.js';
import { fromRotationVector, multiply, type Quaternion } from '../../math/quaternion.js';
import { Random } from '../../math/random.js';
import { DEGREE } from '../../math/units.js';
import { add, scale, type Vector } from '../../math/vector.js';
import type { ImuLog, PositionLog } from '../../model/imu.js';
import { sampleCount } from '../sample-count.js';
import { wanderInSpace } from '../wander-in-space.js';
import { recordImu } from './sensor.js';
import { IMU_DEFAULTS } from './settings.js';

/** How much of the full motion each has along x, y and z. */
const SHARES = { waved: [1, 1, 1], plane: [1, 1, 0], line: [1, 0, 0], still: [0, 0, 0] } as const;

const REST_SECONDS = 3;
const RAMP_SECONDS = 2;
const DROPOUT_SECONDS = 0.3;
const REMOTE: Vector = [0.5, 0, 1.2];
const HEAD: Vector = [0, 0, 1.6];

export type ImuSimulationOptions = Partial<typeof IMU_DEFAULTS> & {
  /** Of `opticalFromImu` at the start. Left out, the seed decides. */
  yaw?: number;
  leverArm?: Vector;
  /** The seconds between which the remote lies still, besides the first three. */
  pause?: [from: number, to: number];
};

export interface ImuSimulation {
  imu: ImuLog;
  optical: PositionLog;
  head?: ImuLog;
  /** The functions take the IMU's time. */
  truth: {
    timeOffset: number;
    leverArm: Vector;
    opticalFromImu(t: number): Quaternion;
    opticalFromBody(t: number): Pose;
  };
}

/** From 0 to 1, with no jump in speed or acceleration. */
function ramp(seconds: number): number {
  const share = Math.min(1, Math.max(0, seconds / RAMP_SECONDS));
  return share ** 3 * (10 - 15 * share + 6 * share * share);
}

function recordOptical(markerAt: (t: number) => Vector, settings: typeof IMU_DEFAULTS, random: Random): PositionLog {
  const { seconds, opticalHz, timeOffset, noise, dropouts } = settings;
  const t = new Float64Array(sampleCount(seconds * opticalHz)).map((_, row) => row / opticalHz + timeOffset);
  const position = [t.slice(), t.slice(), t.slice()] as const;
  const hidden = Array.from({ length: Math.ceil(seconds / DROPOUT_SECONDS) }, () => random.uniform() < dropouts);
  for (let row = 0; row < t.length; row++) {
    const seen = add(markerAt(row / opticalHz), random.normalVector(noise));
    const isHidden = hidden[Math.floor(row / opticalHz / DROPOUT_SECONDS)];
    for (let axis = 0; axis < 3; axis++) position[axis][row] = isHidden ? Number.NaN : seen[axis];
  }
  return { t, position };
}

export function simulateImu(options: ImuSimulationOptions = {}): ImuSimulation {
  const settings = { ...IMU_DEFAULTS, ...options };
  const { seconds, imuHz: hertz, raw, drift, timeOffset, motion } = settings;
  const random = new Random(settings.seed);
  const { yaw = random.uniform(-Math.PI, Math.PI), leverArm = [0, 0, 0], pause } = options;
  const opticalFromImu = (t: number): Quaternion => fromRotationVector([0, 0, yaw + drift * t]);
  const liveliness = (t: number): number =>
    ramp(t - REST_SECONDS) * (pause ? ramp(pause[0] - t) + ramp(t - pause[1]) : 1);
  // Both bodies start level and along their IMU world's x, which is where an attitude filter takes them to be.
  const waving = (centre: Vector, start: Quaternion, shares: readonly number[], size: number) => {
    const [shift, turn] = [wanderInSpace(random, 0.3 * size, 0.6), wanderInSpace(random, 60 * DEGREE * size, 0.4)];
    return (t: number): Pose => {
      const offset = shift(t).map((metres, axis) => metres * shares[axis]) as Vector;
      const rotation = multiply(start, fromRotationVector(scale(turn(t), liveliness(t) * shares[0])));
      return makePose(add(centre, offset, liveliness(t)), rotation);
    };
  };
  const opticalFromBody = waving(REMOTE, opticalFromImu(0), SHARES[motion], 1);
  const opticalFromHead = settings.headMounted ? waving(HEAD, [1, 0, 0, 0], SHARES.waved, 0.5) : undefined;
  const markerAt = (t: number): Vector => {
    const marker = transformPoint(opticalFromBody(t), leverArm);
    return opticalFromHead ? transformPoint(invert(opticalFromHead(t)), marker) : marker;
  };
  const record = (worldFromBody: (t: number) => Pose, worldFromImu: typeof opticalFromImu, clockOffset: number) =>
    recordImu({ worldFromBody, worldFromImu, clockOffset, seconds, hertz, raw }, random);
  return {
    imu: record(opticalFromBody, opticalFromImu, 0),
    optical: recordOptical(markerAt, settings, random),
    head: opticalFromHead && record(opticalFromHead, () => [1, 0, 0, 0], timeOffset),
    truth: { timeOffset, leverArm, opticalFromImu, opticalFromBody },
  };
}
