// Rigid motions as values. `aFromB` maps points of b into a.
import type { Transform } from '../../shared/math/transform.js';
import { conjugate, multiply, normalized, type Quaternion, rotate, slerp } from './quaternion.js';
import { add, scale, subtract, type Vector } from './vector.js';

export type Pose = [x: number, y: number, z: number, qw: number, qx: number, qy: number, qz: number];

export interface TimedPose {
  t: number;
  pose: Pose;
}

export const identityPose = (): Pose => [0, 0, 0, 1, 0, 0, 0];
export const makePose = (p: Vector, q: Quaternion): Pose => [p[0], p[1], p[2], q[0], q[1], q[2], q[3]];
export const positionOf = (pose: Pose): Vector => [pose[0], pose[1], pose[2]];
export const rotationOf = (pose: Pose): Quaternion => [pose[3], pose[4], pose[5], pose[6]];
export const transformPoint = (aFromB: Pose, b: Vector): Vector =>
  add(rotate(rotationOf(aFromB), b), positionOf(aFromB));

export function compose(aFromB: Pose, bFromC: Pose): Pose {
  return makePose(
    transformPoint(aFromB, positionOf(bFromC)),
    normalized(multiply(rotationOf(aFromB), rotationOf(bFromC))),
  );
}

export function invert(aFromB: Pose): Pose {
  const rotation = conjugate(rotationOf(aFromB));
  return makePose(scale(rotate(rotation, positionOf(aFromB)), -1), rotation);
}

export function interpolatePose(a: Pose, b: Pose, share: number): Pose {
  const position = add(positionOf(a), subtract(positionOf(b), positionOf(a)), share);
  return makePose(position, slerp(rotationOf(a), rotationOf(b), share));
}

export function poseOfTransform({ position: p, quaternion: q }: Transform): Pose {
  return [p[0], p[1], p[2], q[0], q[1], q[2], q[3]];
}
