// How far R S T lies from M: the difference of their positions, and twice the vector part of the turn between them.
import { matrixFromQuaternion, multiplyQuaternions, normalizeQuaternion } from '../../../shared/math/rotation.js';
import { addScaled, applyMatrix } from '../../../shared/math/vector.js';
import { rms } from '../../math/statistics.js';
import { type Block, PoseBlock } from '../../solve/least-squares/blocks.js';
import type { Loss } from '../../solve/least-squares/loss.js';
import type { Observations } from '../../solve/least-squares/problem.js';
import type { Mount, MountCalibration, MountRms, PosePair } from './types.js';

export type ResidualSizes = MountCalibration['residuals'];

/** The standard deviations, on one axis, that weigh lengths against angles. */
export interface Noise {
  translation: number;
  rotation: number;
}

export const MOUNT_COLUMNS = 12;

export class MountResiduals implements Observations {
  readonly size = 6;
  readonly headFromSource: PoseBlock;
  readonly worldFromSensor: PoseBlock;
  loss?: Loss;
  noise: Noise = { translation: 1, rotation: 1 };
  private readonly blocks: Block[];
  private readonly headMatrix = new Float64Array(9);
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

  blocksOf(): readonly Block[] {
    return this.blocks;
  }

  evaluate(index: number, residual: Float64Array, jacobian?: Float64Array): void {
    const { worldFromHead, sourceFromSensor } = this.pairs[index];
    const { arm, headMatrix, turn, noise } = this;
    const [s, m] = [this.headFromSource, this.worldFromSensor];
    turn.set(this.rotationIn(worldFromHead));
    matrixFromQuaternion(headMatrix, turn);
    multiplyQuaternions(turn, turn, this.rotationIn(s.values));
    multiplyQuaternions(turn, turn, this.rotationIn(sourceFromSensor));
    // (-w, x, y, z) is the inverse rotation.
    this.rotationIn(m.values)[0] *= -1;
    multiplyQuaternions(turn, turn, this.part);
    normalizeQuaternion(turn);
    applyMatrix(arm, s.matrix, sourceFromSensor);
    addScaled(residual, s.values, arm, 1);
    applyMatrix(residual, headMatrix, residual);
    for (let i = 0; i < 3; i++) {
      residual[i] = (residual[i] + worldFromHead[i] - m.values[i]) / noise.translation;
      residual[i + 3] = (2 * turn[i + 1]) / noise.rotation;
    }
    if (jacobian) this.differentiate(jacobian);
  }

  /** A step of S acts in the world through R. Turns enter (w, v) as w - v x from the left, and w + v x from the right. */
  private differentiate(jacobian: Float64Array): void {
    const { arm, headMatrix: r, turn, noise } = this;
    for (let i = 0; i < 3; i++) {
      const [j, k] = [(i + 1) % 3, (i + 2) % 3];
      const shiftRow = i * MOUNT_COLUMNS;
      const turnRow = (i + 3) * MOUNT_COLUMNS;
      for (let c = 0; c < 3; c++) {
        const [d, e] = [(c + 1) % 3, (c + 2) % 3];
        jacobian[shiftRow + c] = r[3 * i + c] / noise.translation;
        jacobian[shiftRow + 3 + c] = (arm[d] * r[3 * i + e] - arm[e] * r[3 * i + d]) / noise.translation;
        jacobian[turnRow + 3 + c] =
          (turn[0] * r[3 * i + c] - turn[j + 1] * r[3 * k + c] + turn[k + 1] * r[3 * j + c]) / noise.rotation;
      }
      jacobian[shiftRow + 6 + i] = -1 / noise.translation;
      jacobian[turnRow + 9 + i] = -turn[0] / noise.rotation;
      jacobian[turnRow + 9 + j] = turn[k + 1] / noise.rotation;
      jacobian[turnRow + 9 + k] = -turn[j + 1] / noise.rotation;
    }
  }

  private rotationIn(pose: readonly number[]): Float64Array {
    for (let i = 0; i < 4; i++) this.part[i] = pose[i + 3];
    return this.part;
  }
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
