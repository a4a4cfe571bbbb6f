// The rotation A that minimises sum w |z - A x|^2 is the one nearest to sum w z x' (Zhao and Cook, equations 7 to 10).

import { dot } from '../../../shared/math/vector.js';
import type { Quaternion } from '../../math/quaternion.js';
import { anyNearestRotation } from '../../solve/nearest-rotation.js';
import { turnColumns } from './turn-columns.js';

interface WahbaSolution {
  rotation: Quaternion;
  /** The s of the best z = s A x. */
  scale: number;
  /** The RMS of z - s A x. */
  fitError: number;
  /** The RMS of z. */
  motion: number;
  /** The mean square of the part of s A x that lies across the axis about which A is least certain. */
  leverage: number;
}

export class WahbaSolver {
  /** The sum of the weights. */
  weight = 0;
  private readonly correlation = new Float64Array(9);
  private xSquares = 0;
  private zSquares = 0;

  /** `keep` is the forgetting factor: the share of their weight that the earlier samples keep. */
  add(x: Float64Array, z: Float64Array, weight = 1, keep = 1): void {
    const { correlation } = this;
    for (let i = 0; i < 3; i++) {
      for (let k = 0; k < 3; k++) correlation[3 * i + k] = keep * correlation[3 * i + k] + weight * z[i] * x[k];
    }
    this.xSquares = keep * this.xSquares + weight * dot(x, x);
    this.zSquares = keep * this.zSquares + weight * dot(z, z);
    this.weight = keep * this.weight + weight;
  }

  /** As if every z so far had been turned. */
  turn(rotation: Quaternion): void {
    turnColumns(this.correlation, rotation);
  }

  solve(): WahbaSolution {
    const { quaternion, eigenvalue, gap } = anyNearestRotation(this.correlation);
    const scale = eigenvalue / this.xSquares;
    return {
      rotation: quaternion,
      scale,
      fitError: Math.sqrt(Math.max(0, this.zSquares - scale * eigenvalue) / this.weight),
      motion: Math.sqrt(this.zSquares / this.weight),
      // The gap is twice the sum of the two lesser singular values.
      leverage: (scale * gap) / 2 / this.weight,
    };
  }
}
