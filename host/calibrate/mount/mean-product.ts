// The entry-by-entry mean of A_i X B_i over many pairs of poses is linear in the 4 x 4 matrix of X. Summed once, it
// makes each round of the alternation cost the same for any number of pairs, and its rotation part gives the closed form.
import { type Pose, rotationOf } from '../../math/pose.js';
import { toMatrix } from '../../math/quaternion.js';
import type { PosePair } from '../../model/mount.js';

/** Sixteen numbers, row by row. */
function homogeneous(pose: Pose): number[] {
  const r = toMatrix(rotationOf(pose));
  return [r[0], r[1], r[2], pose[0], r[3], r[4], r[5], pose[1], r[6], r[7], r[8], pose[2], 0, 0, 0, 1];
}

export class MeanProduct {
  /** The mean of A[i][j] B[k][l], at 16 (4 i + j) + 4 k + l. */
  private readonly means = new Float64Array(12 * 16);

  constructor(lefts: readonly Pose[], rights: readonly Pose[]) {
    lefts.forEach((left, pair) => {
      const [a, b] = [homogeneous(left), homogeneous(rights[pair])];
      for (let ij = 0; ij < 12; ij++) {
        const share = a[ij] / lefts.length;
        for (let kl = 0; kl < 16; kl++) this.means[16 * ij + kl] += share * b[kl];
      }
    });
  }

  /** How much X[j][k] adds to entry [i][l] of the mean. */
  weight(i: number, l: number, j: number, k: number): number {
    return this.means[16 * (4 * i + j) + 4 * k + l];
  }

  /** The upper three rows of the mean, which is no rigid motion any more. */
  of(pose: Pose): number[][] {
    const x = homogeneous(pose);
    const entry = (i: number, l: number): number =>
      x.reduce((sum, value, jk) => sum + value * this.weight(i, l, jk >> 2, jk & 3), 0);
    return [0, 1, 2].map((i) => [0, 1, 2, 3].map((l) => entry(i, l)));
  }
}

/** From S to the mean of R_i S T_i. */
export const sensorProduct = (pairs: readonly PosePair[]): MeanProduct =>
  new MeanProduct(
    pairs.map((pair) => pair.worldFromHead),
    pairs.map((pair) => pair.sourceFromSensor),
  );
