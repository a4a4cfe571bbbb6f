// Gottschalk and Hughes's back-projections: each sighting's ray in the world, and how it passes its beacon.

import { quaternionFromRotationVector } from '../../../shared/math/rotation.js';
import { rotateInPlace } from '../../math/rotate-in-place.js';
import { norm, scale, type Vector, vectorOf } from '../../math/vector.js';
import type { PoseBlock } from '../../solve/least-squares/blocks.js';
import { MOVING_SIZE } from '../../solve/resection/collinearity.js';
import { type Network, USED } from './network.js';

/** What the used sightings of one beacon say about it. */
export class Bundle {
  sightings = 0;
  frames = 0;
  private lastFrame = -1;
  private readonly errorSum = new Float64Array(3);
  private readonly bearingSum = new Float64Array(3);
  private lengthSum = 0;

  /** The mean of the vectors from the beacon to the nearest point of each ray. */
  get errorVector(): Vector {
    return scale(vectorOf(this.errorSum), 1 / (this.sightings || 1));
  }

  get errorLength(): number {
    return this.lengthSum / (this.sightings || 1);
  }

  /** Unit vectors at an angle a from their mean direction have a mean of length cos a. */
  get cone(): number {
    return this.sightings > 0 ? 2 * Math.acos(Math.min(1, norm(vectorOf(this.bearingSum)) / this.sightings)) : 0;
  }

  /** `arm` leads from the beacon to the ray's origin. */
  add(frame: number, arm: Float64Array, direction: Float64Array): void {
    const along = arm[0] * direction[0] + arm[1] * direction[1] + arm[2] * direction[2];
    const range = Math.sqrt(arm[0] * arm[0] + arm[1] * arm[1] + arm[2] * arm[2]);
    let square = 0;
    for (let i = 0; i < 3; i++) {
      const error = arm[i] - along * direction[i];
      this.errorSum[i] += error;
      this.bearingSum[i] += arm[i] / range;
      square += error * error;
    }
    this.lengthSum += Math.sqrt(square);
    this.sightings++;
    if (frame !== this.lastFrame) this.frames++;
    this.lastFrame = frame;
  }
}

export function bundlesOf(network: Network): Bundle[] {
  const { survey, states, frameOf, frames } = network;
  const bundles = network.points.map(() => new Bundle());
  const [arm, direction] = [new Float64Array(3), new Float64Array(3)];
  for (let row = 0; row < states.length; row++) {
    const frame = frames[frameOf[row]];
    if (states[row] !== USED || !frame) continue;
    const ray = survey.rayOf(row);
    const delay = frame.size === MOVING_SIZE ? survey.delay[row] : 0;
    turnIntoWorld(arm, ray.origin, frame, delay);
    turnIntoWorld(direction, ray.direction, frame, delay);
    const point = survey.pointOf(row);
    for (let i = 0; i < 3; i++) arm[i] += frame.values[i] - point[i] + (delay && delay * frame.values[7 + i]);
    bundles[survey.beacon[row]].add(frameOf[row], arm, direction);
  }
  return bundles;
}

/** Over all sightings: the figure by which the paper follows its progress. */
export function meanErrorLength(bundles: readonly Bundle[]): number {
  const total = (value: (bundle: Bundle) => number): number => bundles.reduce((sum, one) => sum + value(one), 0);
  return total((one) => one.errorLength * one.sightings) / total((one) => one.sightings);
}

const spin = new Float64Array(4);

function turnIntoWorld(out: Float64Array, v: Vector, { matrix: m, values }: PoseBlock, delay: number): void {
  for (let i = 0; i < 3; i++) out[i] = m[3 * i] * v[0] + m[3 * i + 1] * v[1] + m[3 * i + 2] * v[2];
  if (delay === 0) return;
  quaternionFromRotationVector(spin, values[10] * delay, values[11] * delay, values[12] * delay);
  rotateInPlace(out, spin);
}
