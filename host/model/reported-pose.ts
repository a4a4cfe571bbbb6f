// From the pose of the rig, as it was measured, to the pose that a user asked for.
import { ROUGH_SIGMA, ROUGH_SIGMA_ROTATION } from '../../shared/track/tuning.js';
import { InputError } from '../errors.js';
import { compose, makePose, type Pose, positionOf, rotationOf } from '../math/pose.js';
import { fromRotationVector, multiply, normalized, rotate } from '../math/quaternion.js';
import { add, cross, norm, scale, type Vector } from '../math/vector.js';
import type { PoseFlag, TrackedPose, Velocity } from './tracking.js';

export const POSE_FLAGS: readonly PoseFlag[] = ['uncalibrated', 'ambiguous', 'conflict', 'rough', 'inertial'];

export interface ReportOptions {
  /** Rig from body: the tool's tip or the vehicle's centre to report. Left out, it is the rig's own `body`, if any. */
  body?: Pose;
  /** Poses with any of these flags are left out. */
  skip?: readonly PoseFlag[];
  /** Seconds to look ahead: from now for a board, and from each pose's own time for a recording. */
  predict?: number;
}

export const LONGEST_PREDICTION = 0.5;
/** The RMS of a rig that is swung by hand, in m/s^2 and rad/s^2. */
const ACCELERATION = { linear: 10, angular: 50 };
/** The tracker states no error for a velocity. It is at most about sigma over this time: docs/benchmarks/streaming.md. */
const VELOCITY_SECONDS = 0.05;
/** A mirror image is turned by about this many radians from the truth. */
const MIRROR_ANGLE = 1.5;

export const linearOf = (velocity: Velocity): Vector => [velocity[0], velocity[1], velocity[2]];
export const angularOf = (velocity: Velocity): Vector => [velocity[3], velocity[4], velocity[5]];

/** The expected error of a linear or angular velocity, from that of the position or the orientation. */
export const sigmaOfRate = (sigma: number): number => sigma / VELOCITY_SECONDS;

export function checkReportOptions({ body, skip = [], predict }: ReportOptions): void {
  const unknown = skip.find((flag) => !POSE_FLAGS.includes(flag));
  if (unknown !== undefined) throw new InputError(`no flag is called ${unknown}. Use ${POSE_FLAGS.join(', ')}.`);
  if (predict !== undefined && !(predict >= 0 && predict <= LONGEST_PREDICTION))
    throw new InputError(
      `a pose cannot be predicted ${predict} s ahead. Give seconds from 0 to ${LONGEST_PREDICTION}, such as 0.01 for 10 ms.`,
    );
  if (
    body &&
    !(body.length === 7 && body.every(Number.isFinite) && Math.abs(Math.hypot(...rotationOf(body)) - 1) < 0.01)
  )
    throw new InputError(
      `the body ${body} is no pose. Give x,y,z in metres and a unit quaternion qw,qx,qy,qz, which is 1,0,0,0 for no turn.`,
    );
}

function withSigmas(pose: TrackedPose, sigma: number, sigmaRotation: number): TrackedPose {
  const turnsRough = (sigma > ROUGH_SIGMA || sigmaRotation > ROUGH_SIGMA_ROTATION) && !pose.flags.includes('rough');
  return { ...pose, sigma, sigmaRotation, flags: turnsRough ? [...pose.flags, 'rough'] : pose.flags };
}

/** The pose of a body that is fixed to the rig. The further it is from the rig, the more an error of angle moves it. */
export function bodyPose(rig: TrackedPose, rigFromBody: Pose): TrackedPose {
  const { velocity, sigma, sigmaRotation } = rig;
  const arm = rotate(rotationOf(rig.pose), positionOf(rigFromBody));
  const body = {
    ...rig,
    pose: compose(rig.pose, makePose(positionOf(rigFromBody), normalized(rotationOf(rigFromBody)))),
  };
  if (velocity) body.velocity = [...add(linearOf(velocity), cross(angularOf(velocity), arm)), ...angularOf(velocity)];
  if (sigma === undefined || sigmaRotation === undefined) return body;
  const angle = Math.max(sigmaRotation, rig.flags.includes('ambiguous') ? MIRROR_ANGLE : 0);
  return withSigmas(body, Math.hypot(sigma, angle * norm(arm)), sigmaRotation);
}

/** The pose so many seconds later, at a constant velocity. A pose that states no velocity gives undefined. */
export function predictPose(from: TrackedPose, seconds: number): TrackedPose | undefined {
  const { t, pose, velocity, sigma, sigmaRotation } = from;
  if (!velocity) return undefined;
  const position = add(positionOf(pose), linearOf(velocity), seconds);
  const rotation = normalized(multiply(fromRotationVector(scale(angularOf(velocity), seconds)), rotationOf(pose)));
  const later = { ...from, t: t + seconds, pose: makePose(position, rotation) };
  if (sigma === undefined || sigmaRotation === undefined) return later;
  const grown = (now: number, acceleration: number): number =>
    Math.hypot(now, sigmaOfRate(now) * seconds, (acceleration * seconds ** 2) / 2);
  return withSigmas(later, grown(sigma, ACCELERATION.linear), grown(sigmaRotation, ACCELERATION.angular));
}

export const isSkipped = ({ flags }: TrackedPose, skip: readonly PoseFlag[] = []): boolean =>
  flags.some((flag) => skip.includes(flag));

/** Undefined for a pose that is left out. Flags are judged last, since a prediction or a body can make a pose rough. */
export function reportedPose(rig: TrackedPose, { body, skip, predict }: ReportOptions): TrackedPose | undefined {
  const timed = predict === undefined ? rig : predictPose(rig, predict);
  const pose = timed && body ? bodyPose(timed, body) : timed;
  return pose && !isSkipped(pose, skip) ? pose : undefined;
}
