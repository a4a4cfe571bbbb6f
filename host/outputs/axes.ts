// Every output's axes are a reordering of the world's, with some of them reversed.
import { compose, type Pose, rotationOf } from '../math/pose.js';
import { conjugate, rotate } from '../math/quaternion.js';
import type { Vector } from '../math/vector.js';
import { angularOf, linearOf, sigmaOfRate } from '../model/reported-pose.js';
import type { TrackedPose } from '../model/tracking.js';
import type { WorldKind } from '../model/world.js';

/** For a person's outputs: the world and the rig both as x left, y up and z ahead, which is how a station's world is. */
export function leftUpAhead(pose: Pose, world: WorldKind): Pose {
  const [x, y, z, qw, qx, qy, qz] = pose;
  return world === 'room' ? [y, z, x, qw, qy, qz, qx] : pose;
}

/** Takes a station's z to x, its x to y, and its y to z. */
const ROOM_FROM_STATION: Pose = [0, 0, 0, 0.5, 0.5, 0.5, 0.5];

export const STATION_WORLD_WARNING =
  "there is no stations file, so a robot's world is one station's frame, and leans as that station does. Run pharos setup for a level one before you steer by it.";

/** What a robot is told. The world has x ahead, y left and z up, and the body keeps its own axes, taken to be the same. */
export interface Odometry {
  pose: Pose;
  /** False for an ambiguous pose, which may be a mirror image. */
  oriented: boolean;
  /** In the body's axes. Without an orientation, they are unknown. */
  linear?: Vector;
  angular?: Vector;
  /** Of each axis: a third of the square of a sigma. Unknown ones are left out. */
  variances: { position?: number; orientation?: number; linear?: number; angular?: number };
}

export function odometryOf({ pose, flags, velocity, sigma, sigmaRotation }: TrackedPose, world: WorldKind): Odometry {
  const oriented = !flags.includes('ambiguous');
  const odometry: Odometry = {
    pose: world === 'room' ? pose : compose(ROOM_FROM_STATION, pose),
    oriented,
    variances: {},
  };
  const { variances } = odometry;
  if (sigma !== undefined) variances.position = sigma ** 2 / 3;
  if (!oriented) return odometry;
  if (sigmaRotation !== undefined) variances.orientation = sigmaRotation ** 2 / 3;
  if (!velocity) return odometry;
  const bodyFromWorld = conjugate(rotationOf(pose));
  odometry.linear = rotate(bodyFromWorld, linearOf(velocity));
  odometry.angular = rotate(bodyFromWorld, angularOf(velocity));
  if (sigma !== undefined) variances.linear = sigmaOfRate(sigma) ** 2 / 3;
  if (sigmaRotation !== undefined) variances.angular = sigmaOfRate(sigmaRotation) ** 2 / 3;
  return odometry;
}
