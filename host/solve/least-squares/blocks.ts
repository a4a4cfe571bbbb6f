// The parameters of a least-squares problem. A solver changes them in place.
import {
  matrixFromQuaternion,
  multiplyQuaternions,
  normalizeQuaternion,
  quaternionFromRotationVector,
} from '../../../shared/math/rotation.js';
import { type Pose, positionOf, rotationOf } from '../../math/pose.js';
import { conjugate, multiply, toRotationVector } from '../../math/quaternion.js';
import { subtract } from '../../math/vector.js';

const turn = new Float64Array(4);
const rotation = new Float64Array(4);
const matrix = new Float64Array(9);

/** Plain numbers, such as a point or a clock offset. */
export class Block {
  readonly values: number[];
  /** The indices, into a step, of the parameters that stay as they are. */
  held: readonly number[] = [];

  /** `size` is the length of a step: the degrees of freedom. */
  constructor(
    values: ArrayLike<number>,
    readonly size = values.length,
  ) {
    this.values = Array.from(values);
  }

  /** Fixes the given parameters, or all of them. */
  hold(indices: readonly number[] = Array.from({ length: this.size }, (_, i) => i)): this {
    this.held = [...new Set([...this.held, ...indices])];
    return this;
  }

  set(source: ArrayLike<number>, offset = 0): void {
    for (let i = 0; i < this.values.length; i++) this.values[i] = source[offset + i];
  }

  move(step: ArrayLike<number>, offset = 0): void {
    for (let i = 0; i < this.size; i++) this.values[i] += step[offset + i];
  }

  /** The step that leads from `origin`, some earlier `values`, to the present ones. */
  stepFrom(origin: readonly number[]): number[] {
    return this.values.map((value, i) => value - origin[i]);
  }
}

/**
 * A pose `aFromB`, then any `extras` such as a velocity. A step is a shift, a turn, then the extras' changes:
 * p + shift and exp(turn) R, both in the axes of a. So d(R x + p) / d(shift, turn) = [I, -[R x]x].
 * For a rotation alone, hold [0, 1, 2].
 */
export class PoseBlock extends Block {
  /** R, row by row, always in step with `values`. */
  readonly matrix: number[] = [1, 0, 0, 0, 1, 0, 0, 0, 1];

  constructor(pose: Pose, extras: readonly number[] = []) {
    super([...pose, ...extras], 6 + extras.length);
    this.loadRotation();
    this.storeRotation();
  }

  get pose(): Pose {
    return this.values.slice(0, 7) as Pose;
  }

  get extras(): number[] {
    return this.values.slice(7);
  }

  override set(source: ArrayLike<number>, offset = 0): void {
    super.set(source, offset);
    this.loadRotation();
    this.storeMatrix();
  }

  override move(step: ArrayLike<number>, offset = 0): void {
    const { values } = this;
    for (let i = 0; i < 3; i++) values[i] += step[offset + i];
    for (let i = 6; i < this.size; i++) values[i + 1] += step[offset + i];
    quaternionFromRotationVector(turn, step[offset + 3], step[offset + 4], step[offset + 5]);
    multiplyQuaternions(rotation, turn, this.loadRotation());
    this.storeRotation();
  }

  override stepFrom(origin: readonly number[]): number[] {
    const [now, then] = [this.values as Pose, origin as Pose];
    const turned = toRotationVector(multiply(rotationOf(now), conjugate(rotationOf(then))));
    return [...subtract(positionOf(now), positionOf(then)), ...turned, ...super.stepFrom(origin).slice(7)];
  }

  private loadRotation(): Float64Array {
    for (let i = 0; i < 4; i++) rotation[i] = this.values[3 + i];
    return rotation;
  }

  private storeRotation(): void {
    normalizeQuaternion(rotation);
    for (let i = 0; i < 4; i++) this.values[3 + i] = rotation[i];
    this.storeMatrix();
  }

  private storeMatrix(): void {
    matrixFromQuaternion(matrix, rotation);
    for (let i = 0; i < 9; i++) this.matrix[i] = matrix[i];
  }
}

/** Returns a function that puts the blocks back as they are now. */
export function snapshot(blocks: readonly Block[]): () => void {
  const saved = new Float64Array(blocks.reduce((sum, { values }) => sum + values.length, 0));
  let end = 0;
  for (const { values } of blocks) for (let i = 0; i < values.length; i++) saved[end++] = values[i];
  return () => {
    let at = 0;
    for (const block of blocks) {
      block.set(saved, at);
      at += block.values.length;
    }
  };
}
