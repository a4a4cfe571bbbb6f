// Gottschalk and Hughes's back-projections: each sighting's ray in the world, and how it passes its beacon.
import { addScaled, applyMatrix, dot } from '../../../shared/math/vector.js';
import { positionOf } from '../../math/pose.js';
import { fromRotationVector, rotate } from '../../math/quaternion.js';
import { add, norm, scale, subtract, type Vector } from '../../math/vector.js';
import type { PoseBlock } from '../../solve/least-squares/blocks.js';
import { MOVING_SIZE } from '../../solve/resection/collinearity.js';
import type { Ray } from '../../solve/resection/three-rays.js';
import { type Network, USED } from './network.js';

/** What the used sightings of one beacon say about it. */
export class Bundle {
  sightings = 0;
  frames = 0;
  private lastFrame = -1;
  private readonly errorSum: Vector = [0, 0, 0];
  private readonly bearingSum: Vector = [0, 0, 0];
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
    addScaled(this.errorSum, this.errorSum, error, 1);
    addScaled(this.bearingSum, this.bearingSum, arm, 1 / norm(arm));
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

function inWorld(inRig: Ray, frame: PoseBlock, delay: number): Ray {
  const [offset, direction]: Vector[] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  applyMatrix(offset, frame.matrix, inRig.origin);
  applyMatrix(direction, frame.matrix, inRig.direction);
  const position = positionOf(frame.pose);
  if (frame.size !== MOVING_SIZE) return { origin: add(position, offset), direction };
  const { extras } = frame;
  const turn = fromRotationVector(scale(extras.slice(3) as Vector, delay));
  const moved = add(position, extras as Vector, delay);
  return { origin: add(moved, rotate(turn, offset)), direction: rotate(turn, direction) };
}
