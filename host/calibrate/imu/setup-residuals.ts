// z + (dz/dh) h - s A (x + (dx/do) o + (dx/dl) l), for changes o and h of the two clock offsets and l of the lever arm.

import { applyMatrix } from '../../../shared/math/vector.js';
import { makePose } from '../../math/pose.js';
import { Block, PoseBlock } from '../../solve/least-squares/blocks.js';
import { cauchy } from '../../solve/least-squares/loss.js';
import type { Observations } from '../../solve/least-squares/problem.js';
import { WahbaSolver } from './wahba.js';

/** Each stretch of this many seconds has a rotation of its own, so that a drifting gyro does no harm. */
const STRETCH_SECONDS = 10;
const FEWEST_IN_STRETCH = 20;
/** The layout of `changes`: the head's offset, the scale s itself, and then one for each of `inertialRates`. */
const HEAD_OFFSET = 0;
const SCALE = 1;
export const INERTIAL = 2;

export interface SetupSample {
  t: number;
  x: Float64Array;
  z: Float64Array;
  /** Of x, by the offset, the three parts of the lever arm, and any faults of the accelerometer. */
  inertialRates: Float64Array[];
  /** Of z, by the head's offset. */
  opticalRate: Float64Array;
}

export class SetupResiduals implements Observations {
  readonly size = 3;
  readonly count: number;
  readonly loss = cauchy(4);
  readonly changes: Block;
  readonly rotations: PoseBlock[];
  /** The size of one standard deviation, in the unit of z. */
  noise = 1;
  private readonly blocks: [Block, PoseBlock][];
  private readonly matrix = new Float64Array(9);
  private readonly moved = new Float64Array(3);
  private readonly turned = new Float64Array(3);
  private readonly rate = new Float64Array(3);

  constructor(private readonly samples: readonly SetupSample[]) {
    this.count = samples.length;
    const seconds = samples[samples.length - 1].t - samples[0].t;
    const stretches = Math.min(Math.ceil(seconds / STRETCH_SECONDS), Math.ceil(samples.length / FEWEST_IN_STRETCH));
    const stretchOf = (index: number): number => Math.floor((index * stretches) / samples.length);
    const whole = new WahbaSolver();
    const parts = Array.from({ length: stretches }, () => new WahbaSolver());
    samples.forEach(({ x, z }, index) => {
      for (const solver of [whole, parts[stretchOf(index)]]) solver.add(x, z);
    });
    this.changes = new Block([0, whole.solve().scale || 1, ...samples[0].inertialRates.map(() => 0)]);
    this.rotations = parts.map((part) => new PoseBlock(makePose([0, 0, 0], part.solve().rotation)).hold([0, 1, 2]));
    this.blocks = samples.map((_, index) => [this.changes, this.rotations[stretchOf(index)]]);
  }

  blocksOf(index: number): readonly Block[] {
    return this.blocks[index];
  }

  evaluate(index: number, residual: Float64Array, jacobian?: Float64Array): void {
    const { x, z, inertialRates, opticalRate } = this.samples[index];
    const { matrix, moved, turned, rate, noise } = this;
    const { values } = this.changes;
    const rotation = this.blocks[index][1].matrix;
    for (let i = 0; i < 9; i++) matrix[i] = rotation[i];
    for (let i = 0; i < 3; i++) {
      moved[i] = x[i];
      for (let k = 0; k < inertialRates.length; k++) moved[i] += inertialRates[k][i] * values[INERTIAL + k];
    }
    applyMatrix(turned, matrix, moved);
    const factor = values[SCALE] / noise;
    for (let i = 0; i < 3; i++)
      residual[i] = (z[i] + opticalRate[i] * values[HEAD_OFFSET]) / noise - factor * turned[i];
    if (!jacobian) return;
    const [turnColumn, columns] = [values.length + 3, values.length + 6];
    for (let k = 0; k < inertialRates.length; k++) {
      applyMatrix(rate, matrix, inertialRates[k]);
      for (let i = 0; i < 3; i++) jacobian[i * columns + INERTIAL + k] = -factor * rate[i];
    }
    for (let i = 0; i < 3; i++) {
      const [j, k] = [(i + 1) % 3, (i + 2) % 3];
      jacobian[i * columns + HEAD_OFFSET] = opticalRate[i] / noise;
      jacobian[i * columns + SCALE] = -turned[i] / noise;
      jacobian[i * columns + turnColumn + j] = -factor * turned[k];
      jacobian[i * columns + turnColumn + k] = factor * turned[j];
    }
  }
}
