// A head that carries the source of a second tracker, whose sensor lies still in the world.

import type { MountStreams } from '../../calibrate/mount/pairs.js';
import { compose, invert, makePose, type Pose, positionOf, rotationOf, type TimedPose } from '../../math/pose.js';
import { fromRotationVector, multiply } from '../../math/quaternion.js';
import { Random } from '../../math/random.js';
import { DEGREE } from '../../math/units.js';
import { add } from '../../math/vector.js';
import type { Mount, PosePair } from '../../model/mount.js';
import { sampleCount } from '../sample-count.js';
import { wanderInSpace } from '../wander-in-space.js';
import { MOUNT_DEFAULTS } from './settings.js';

/** How far each motion turns about x, y and z, and how far it shifts, as shares of the full motion. */
const SHARES = {
  general: { turn: [1, 1, 1], shift: 1 },
  'one-axis': { turn: [0, 0, 1], shift: 1 },
  translation: { turn: [0, 0, 0], shift: 1 },
  still: { turn: [0, 0, 0], shift: 0 },
} as const;

const REACH = 0.5;
const SWING = 50 * DEGREE;
const HEAD_HEIGHT = 1.6;
const HEAD_HZ = 100;
const SENSOR_HZ = 30;
/** Far enough apart for the poses to have nothing in common. */
const SECONDS_BETWEEN_PAIRS = 1.7;
const OUTLIER_SHIFT = 0.2;
const OUTLIER_TURN = 20 * DEGREE;

export type MountSimulationOptions = Partial<typeof MOUNT_DEFAULTS> & { headFromSource?: Pose };

export interface MountSimulation extends MountStreams {
  pairs: PosePair[];
  /** `outliers` are indices into `pairs`. */
  truth: Mount & { timeOffset: number; outliers: number[] };
}

/** One motion, both as simultaneous pairs and as two streams on their own clocks. */
export function simulateMount(options: MountSimulationOptions = {}): MountSimulation {
  const settings = { ...MOUNT_DEFAULTS, ...options };
  const { seconds, timeOffset, motion } = settings;
  const random = new Random(settings.seed);
  const headFromSource = options.headFromSource ?? makePose(random.normalVector(0.1), random.rotation());
  const worldFromSensor = makePose(add([0.5, 0, 1], random.normalVector(0.1)), random.rotation());
  const { turn: turnShares, shift: shiftShare } = SHARES[motion];
  const [shift, turn] = [wanderInSpace(random, REACH * shiftShare, 0.15), wanderInSpace(random, SWING, 0.2)];
  const headAt = (t: number): Pose => {
    const [x, y, z] = turn(t).map((angle, axis) => angle * turnShares[axis]);
    return makePose(add([0, 0, HEAD_HEIGHT], shift(t)), fromRotationVector([x, y, z]));
  };
  const disturb = (pose: Pose, length: number, angle: number): Pose =>
    makePose(
      add(positionOf(pose), random.normalVector(length)),
      multiply(rotationOf(pose), fromRotationVector(random.normalVector(angle))),
    );
  const measure = (pose: Pose): Pose => disturb(pose, settings.positionNoise, settings.rotationNoise);
  const drawOutlier = (): boolean => random.uniform() < settings.outliers;
  const readSensor = (t: number, isOutlier: boolean): Pose => {
    const pose = compose(invert(compose(headAt(t), headFromSource)), worldFromSensor);
    return isOutlier ? disturb(pose, OUTLIER_SHIFT, OUTLIER_TURN) : measure(pose);
  };
  const stream = (hertz: number, poseAt: (t: number) => Pose): TimedPose[] =>
    Array.from({ length: sampleCount(seconds * hertz) }, (_, i) => ({ t: i / hertz, pose: poseAt(i / hertz) }));
  const spoilt = Array.from({ length: sampleCount(settings.pairs) }, drawOutlier);
  return {
    pairs: spoilt.map((isOutlier, i) => {
      const t = i * SECONDS_BETWEEN_PAIRS;
      return { t, worldFromHead: measure(headAt(t)), sourceFromSensor: readSensor(t, isOutlier) };
    }),
    head: stream(HEAD_HZ, (t) => measure(headAt(t))),
    sensor: stream(SENSOR_HZ, (t) => readSensor(t + timeOffset, drawOutlier())),
    truth: { headFromSource, worldFromSensor, timeOffset, outliers: [...spoilt.keys()].filter((i) => spoilt[i]) },
  };
}
