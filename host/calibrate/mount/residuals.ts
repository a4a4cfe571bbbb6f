// How far R S T lies from M: the difference of their positions, and twice the vector part of the turn between them.

import { multiplyQuaternions } from '../../../shared/math/rotation.js';
import { rotateInPlace } from '../../math/rotate-in-place.js';
import { rms } from '../../math/statistics.js';
import { dot, type Vector, vectorOf } from '../../math/vector.js';
import type { Mount, MountCalibration, MountRms, PosePair } from '../../model/mount.js';
import { type Block, PoseBlock } from '../../solve/least-squares/blocks.js';
import type { Loss } from '../../solve/least-squares/loss.js';
import type { Observations, Problem } from '../../solve/least-squares/problem.js';
import { residualsOf } from '../../solve/verdict/residuals.js';

type ResidualSizes = MountCalibration['residuals'];

/** The standard deviations, on one axis, that weigh lengths against angles. */
export interface Noise {
  translation: number;
  rotation: number;
}

const MOUNT_COLUMNS = 12;
/** How many times as much as one reading the hold on an undetermined position weighs. */
const HOLD_WEIGHT = 1000;

function rotationInto(out: Float64Array, pose: readonly number[]): Float64Array {
  for (let i = 0; i < 4; i++) out[i] = pose[i + 3];
  return out;
}

/** Its pairs have unit quaternions. */
export class MountResiduals implements Observations {
  readonly size = 6;
  readonly headFromSource: PoseBlock;
  readonly worldFromSensor: PoseBlock;
  loss?: Loss;
  noise: Noise = { translation: 1, rotation: 1 };
  /** Along this axis of the head, the position of S is held at 0. */
  undetermined?: Vector;
  private readonly blocks: Block[];
  private readonly head = new Float64Array(4);
  private readonly place = new Float64Array(3);
  private readonly axis = new Float64Array(3);
  private readonly part = new Float64Array(4);
  private readonly turn = new Float64Array(4);
  private readonly arm = new Float64Array(3);

  /** `pairs` may be replaced between solves. */
  constructor(
    public pairs: readonly PosePair[],
    start: Mount,
  ) {
    this.headFromSource = new PoseBlock(start.headFromSource);
    this.worldFromSensor = new PoseBlock(start.worldFromSensor);
    this.blocks = [this.headFromSource, this.worldFromSensor];
  }

  get count(): number {
    return this.pairs.length;
  }

  get mount(): Mount {
    return { headFromSource: this.headFromSource.pose, worldFromSensor: this.worldFromSensor.pose };
  }

  get problem(): Problem {
    const { undetermined: axis, headFromSource } = this;
    if (!axis) return { observations: [this] };
    const evaluate = (_: number, residual: Float64Array, jacobian?: Float64Array): void => {
      const weight = HOLD_WEIGHT / this.noise.translation;
      residual[0] = weight * dot(axis, vectorOf(headFromSource.values));
      jacobian?.set(axis.map((part) => weight * part));
    };
    return { observations: [this, { count: 1, size: 1, blocksOf: () => [headFromSource], evaluate }] };
  }

  /** The same mount and weights, in blocks of their own. */
  copyFor(pairs: readonly PosePair[]): MountResiduals {
    const { noise, loss, undetermined } = this;
    return Object.assign(new MountResiduals(pairs, this.mount), { noise, loss, undetermined });
  }

  blocksOf(): readonly Block[] {
    return this.blocks;
  }

  evaluate(index: number, residual: Float64Array, jacobian?: Float64Array): void {
    const { worldFromHead, sourceFromSensor } = this.pairs[index];
    const { arm, place, head, part, turn, noise } = this;
    const s = this.headFromSource.values;
    const m = this.worldFromSensor.values;
    for (let i = 0; i < 3; i++) arm[i] = sourceFromSensor[i];
    rotateInPlace(arm, rotationInto(part, s));
    for (let i = 0; i < 3; i++) place[i] = s[i] + arm[i];
    rotateInPlace(place, rotationInto(head, worldFromHead));
    multiplyQuaternions(turn, head, part);
    multiplyQuaternions(turn, turn, rotationInto(part, sourceFromSensor));
    // (-w, x, y, z) is the inverse rotation.
    rotationInto(part, m)[0] *= -1;
    multiplyQuaternions(turn, turn, part);
    if (turn[0] < 0) for (let i = 0; i < 4; i++) turn[i] = -turn[i];
    for (let i = 0; i < 3; i++) {
      residual[i] = (place[i] + worldFromHead[i] - m[i]) / noise.translation;
      residual[i + 3] = (2 * turn[i + 1]) / noise.rotation;
    }
    if (jacobian) this.differentiate(jacobian);
  }

  /** A step of S acts in the world through R. Turns enter (w, v) as w - v x from the left, and w + v x from the right. */
  private differentiate(jacobian: Float64Array): void {
    const { arm, head, axis, turn, noise } = this;
    rotateInPlace(arm, head);
    for (let column = 0; column < 3; column++) {
      for (let i = 0; i < 3; i++) axis[i] = i === column ? 1 : 0;
      rotateInPlace(axis, head);
      for (let i = 0; i < 3; i++) {
        const j = (i + 1) % 3;
        const k = (i + 2) % 3;
        const shiftAt = i * MOUNT_COLUMNS + column;
        const turnAt = (i + 3) * MOUNT_COLUMNS + column;
        jacobian[shiftAt] = axis[i] / noise.translation;
        jacobian[shiftAt + 3] = (axis[j] * arm[k] - axis[k] * arm[j]) / noise.translation;
        jacobian[shiftAt + 6] = column === i ? -1 / noise.translation : 0;
        jacobian[turnAt + 3] = (turn[0] * axis[i] - turn[j + 1] * axis[k] + turn[k + 1] * axis[j]) / noise.rotation;
        jacobian[turnAt + 9] = (column === i ? -turn[0] : column === j ? turn[k + 1] : -turn[j + 1]) / noise.rotation;
      }
    }
  }
}

/** The residuals with one more parameter. `around` has the pairs as they would be at two of its values, `apart`. */
export function withParameter(
  residuals: MountResiduals,
  change: Block,
  around: (readonly PosePair[])[],
  apart: number,
): Observations {
  const { size, count, loss } = residuals;
  const [first, second] = around.map((pairs) => residualsOf(residuals.copyFor(pairs)).values);
  const blocks = [...residuals.blocksOf(), change];
  const inner = new Float64Array(size * MOUNT_COLUMNS);
  const evaluate = (index: number, residual: Float64Array, jacobian?: Float64Array): void => {
    residuals.evaluate(index, residual, jacobian && inner);
    for (let row = 0; row < size; row++) {
      const rate = (second[index * size + row] - first[index * size + row]) / apart;
      residual[row] += rate * change.values[0];
      if (!jacobian) continue;
      for (let i = 0; i < MOUNT_COLUMNS; i++) jacobian[row * (MOUNT_COLUMNS + 1) + i] = inner[row * MOUNT_COLUMNS + i];
      jacobian[row * (MOUNT_COLUMNS + 1) + MOUNT_COLUMNS] = rate;
    }
  };
  return { size, count, loss, blocksOf: () => blocks, evaluate };
}

/** The distance and the angle between R S T and M, for each pair. */
export function residualSizes(pairs: readonly PosePair[], mount: Mount): ResidualSizes {
  const residuals = new MountResiduals(pairs, mount);
  const sizes = { translation: new Float64Array(pairs.length), rotation: new Float64Array(pairs.length) };
  const residual = new Float64Array(residuals.size);
  const length = (at: number): number => Math.sqrt(residual[at] ** 2 + residual[at + 1] ** 2 + residual[at + 2] ** 2);
  for (let i = 0; i < pairs.length; i++) {
    residuals.evaluate(i, residual);
    sizes.translation[i] = length(0);
    sizes.rotation[i] = 2 * Math.asin(Math.min(1, length(3) / 2));
  }
  return sizes;
}

export function mountRms(pairs: readonly PosePair[], mount: Mount): MountRms {
  const { translation, rotation } = residualSizes(pairs, mount);
  return { rmsTranslation: rms(translation), rmsRotation: rms(rotation) };
}
