// z + (dz/dh) h - s A (x + (dx/do) o + (dx/dl) l), for changes o and h of the two clock offsets and l of the lever arm.

import { applyMatrix } from '../../../shared/math/vector.js';
import { makePose } from '../../math/pose.js';
import { Block, PoseBlock } from '../../solve/least-squares/blocks.js';
import { cauchy } from '../../solve/least-squares/loss.js';
import type { Observations } from '../../solve/least-squares/problem.js';
import { WahbaSolver } from './wahba.js';

/** Each stretch of this many seconds has a rotation of its own, so that a drifting gyro does no harm. */
const STRETCH_SECONDS = 10;
/** The layout of `changes`: the offset, the lever arm, the head's offset, and last the scale s itself. */
const INERTIAL_CHANGES = 4;
const HEAD_OFFSET = 4;
const SCALE = 5;
const ROTATION_COLUMN = 9;
const COLUMNS = 12;

export interface SetupSample {
  t: number;
  x: Float64Array;
  z: Float64Array;
  /** Of x, by the offset and by the three parts of the lever arm. */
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
    const stretches = Math.ceil((samples[samples.length - 1].t - samples[0].t) / STRETCH_SECONDS);
    const stretchOf = (index: number): number => Math.floor((index * stretches) / samples.length);
    const whole = new WahbaSolver();
    const parts = Array.from({ length: stretches }, () => new WahbaSolver());
    samples.forEach(({ x, z }, index) => {
      for (const solver of [whole, parts[stretchOf(index)]]) solver.add(x, z);
    });
    this.changes = new Block([0, 0, 0, 0, 0, whole.solve().scale || 1]);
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
      for (let k = 0; k < INERTIAL_CHANGES; k++) moved[i] += inertialRates[k][i] * values[k];
    }
    applyMatrix(turned, matrix, moved);
    const factor = values[SCALE] / noise;
    for (let i = 0; i < 3; i++)
      residual[i] = (z[i] + opticalRate[i] * values[HEAD_OFFSET]) / noise - factor * turned[i];
    if (!jacobian) return;
    for (let k = 0; k < INERTIAL_CHANGES; k++) {
      applyMatrix(rate, matrix, inertialRates[k]);
      for (let i = 0; i < 3; i++) jacobian[i * COLUMNS + k] = -factor * rate[i];
    }
    for (let i = 0; i < 3; i++) {
      const [j, k] = [(i + 1) % 3, (i + 2) % 3];
      jacobian[i * COLUMNS + HEAD_OFFSET] = opticalRate[i] / noise;
      jacobian[i * COLUMNS + SCALE] = -turned[i] / noise;
      jacobian[i * COLUMNS + ROTATION_COLUMN + j] = -factor * turned[k];
      jacobian[i * COLUMNS + ROTATION_COLUMN + k] = factor * turned[j];
    }
  }
}
