import { InputError } from '../errors.js';
import { cross, distance, norm, subtract, type Vector } from '../math/vector.js';
import { LONGEST_LAG } from '../model/imu.js';
import type { ImuMount, RigDescription } from '../model/tracking.js';
import { checkLimit } from './io/limits.js';

const FEWEST_DIODES = 4;
/** Far closer than two real diodes can be mounted. */
const SAME_PLACE = 1e-5;
/** Narrower than this share of its length, a rig leaves the turn about its length to the noise. */
const NARROWEST_SHARE = 0.01;
/** Rounding to one decimal stays within this. */
const UNIT_TOLERANCE = 0.1;
const FARTHEST_IMU = 2;

function farthest(points: Vector[], measure: (point: Vector) => number): Vector {
  return points.reduce((best, point) => (measure(point) > measure(best) ? point : best));
}

function isCollinear(points: Vector[]): boolean {
  const start = farthest(points, (point) => distance(point, points[0]));
  const end = farthest(points, (point) => distance(point, start));
  const along = subtract(end, start);
  return points.every((point) => norm(cross(subtract(point, start), along)) < NARROWEST_SHARE * norm(along) ** 2);
}

function checkQuaternion(what: string, parts: number[]): void {
  const length = Math.hypot(...parts);
  if (Math.abs(length - 1) <= UNIT_TOLERANCE) return;
  throw new InputError(
    `${what} has a quaternion of length ${length.toPrecision(3)}, which is no rotation. Give qw,qx,qy,qz, such as 1,0,0,0.`,
  );
}

function checkImu(name: string, { position, orientation, lag, gyroScale = 1 }: ImuMount): void {
  const what = `the imu of ${name}`;
  checkQuaternion(what, orientation);
  if (!(norm(position) <= FARTHEST_IMU))
    throw new InputError(`${what} is ${norm(position).toPrecision(3)} m from the rig's origin. Give metres.`);
  if (!(Math.abs(lag) <= LONGEST_LAG))
    throw new InputError(`${what} has a lag of ${lag} s. Give seconds, such as 0.005, up to ${LONGEST_LAG}.`);
  if (!(gyroScale > 0 && Number.isFinite(gyroScale)))
    throw new InputError(`${what} has a gyroScale of ${gyroScale}. Give the true rate over the one read, near 1.`);
}

/** Refuses a rig that can give no pose. `name` is for the message. */
export function checkRig(name: string, { sensors, channelMap, imu, body }: RigDescription): void {
  if (imu) checkImu(name, imu);
  if (body) checkQuaternion(`the body of ${name}`, body.slice(3));
  checkLimit(name, 'diodes', sensors.length);
  if (sensors.length < FEWEST_DIODES)
    throw new InputError(
      `${name} has ${sensors.length} diodes, and a pose needs ${FEWEST_DIODES} or more. List them all.`,
    );
  const points = sensors.map(({ position }) => position);
  if (isCollinear(points)) {
    const remedy = 'Check their positions, or move one off the line.';
    throw new InputError(`the diodes of ${name} are collinear, so the turn about their line cannot be seen. ${remedy}`);
  }
  points.forEach((point, index) => {
    const twin = points.findIndex((other) => distance(point, other) < SAME_PLACE);
    if (twin < index)
      throw new InputError(`diodes ${twin} and ${index} of ${name} are in one place. Check their positions.`);
  });
  if (channelMap && (channelMap.length !== sensors.length || new Set(channelMap).size !== sensors.length))
    throw new InputError(
      `the channelMap of ${name} does not fit. Give each of its ${sensors.length} diodes one channel.`,
    );
}
