// Gottschalk and Hughes's back-projections: each sighting's ray in the world, and how it passes its beacon.
import { type Pose, positionOf, rotationOf } from '../../math/pose.js';
import { fromRotationVector, multiply, rotate } from '../../math/quaternion.js';
import { add, dot, norm, scale, subtract, type Vector, vectorOf } from '../../math/vector.js';
import type { PoseBlock } from '../../solve/least-squares/blocks.js';
import { MOVING_SIZE } from '../../solve/resection/collinearity.js';
import type { Ray } from '../../solve/resection/three-rays.js';
import { type Network, USED } from './network.js';

/** What the used sightings of one beacon say about it. */
export class Bundle {
  sightings = 0;
  frames = 0;
  private lastFrame = -1;
  private errorSum: Vector = [0, 0, 0];
  private bearingSum: Vector = [0, 0, 0];
  private lengthSum = 0;

  /** The mean of the vectors from the beacon to the nearest point of each ray. */
  get errorVector(): Vector {
    return scale(this.errorSum, 1 / (this.sightings || 1));
  }

  get errorLength(): number {
    return this.lengthSum / (this.sightings || 1);
  }

  /** Unit vectors at an angle a from their mean direction have a mean of length cos a. */
  get cone(): number {
    return this.sightings > 0 ? 2 * Math.acos(Math.min(1, norm(this.bearingSum) / this.sightings)) : 0;
  }

  add(frame: number, { origin, direction }: Ray, beacon: Vector): void {
    const arm = subtract(origin, beacon);
    const error = add(arm, direction, -dot(arm, direction));
    this.errorSum = add(this.errorSum, error);
    this.bearingSum = add(this.bearingSum, arm, 1 / norm(arm));
    this.lengthSum += norm(error);
    this.sightings++;
    if (frame !== this.lastFrame) this.frames++;
    this.lastFrame = frame;
  }
}

export function bundlesOf(network: Network): Bundle[] {
  const { survey, states, frameOf, frames } = network;
  const bundles = network.points.map(() => new Bundle());
  for (let row = 0; row < states.length; row++) {
    const frame = frames[frameOf[row]];
    if (states[row] !== USED || !frame) continue;
    const ray = inWorld(survey.rayOf(row), frame, survey.delay[row]);
    bundles[survey.beacon[row]].add(frameOf[row], ray, survey.pointOf(row));
  }
  return bundles;
}

/** Over all sightings: the figure by which the paper follows its progress. */
export function meanErrorLength(bundles: readonly Bundle[]): number {
  const total = (value: (bundle: Bundle) => number): number => bundles.reduce((sum, one) => sum + value(one), 0);
  return total((one) => one.errorLength * one.sightings) / total((one) => one.sightings);
}

function inWorld({ origin, direction }: Ray, frame: PoseBlock, delay: number): Ray {
  let position = positionOf(frame.values as Pose);
  let rotation = rotationOf(frame.values as Pose);
  if (frame.size === MOVING_SIZE) {
    const { extras } = frame;
    position = add(position, vectorOf(extras), delay);
    rotation = multiply(fromRotationVector(scale(vectorOf(extras.slice(3)), delay)), rotation);
  }
  return { origin: add(position, rotate(rotation, origin)), direction: rotate(rotation, direction) };
}
