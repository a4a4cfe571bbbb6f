import { Int, Real, Reals, reals } from './numeric.js';
import {
  matrixFromQuaternion,
  multiplyQuaternions,
  normalizeQuaternion,
  quaternionFromRotationVector,
} from './rotation.js';
import { addScaled, applyMatrix, applyTranspose, copy, dot, swap } from './vector.js';

/** A rigid motion. `matrix` follows `quaternion`: call `refresh` after writing to the quaternion. */
export class Transform {
  readonly position: Reals = reals(3);
  readonly quaternion: Reals = reals(4);
  readonly matrix: Reals = reals(9);

  constructor() {
    this.quaternion[0] = 1;
    this.refresh();
  }

  refresh(): void {
    normalizeQuaternion(this.quaternion);
    matrixFromQuaternion(this.matrix, this.quaternion);
  }

  /** From x, y, z, qw, qx, qy, qz. */
  setPose(pose: Reals): void {
    copy(this.position, pose);
    for (let i: Int = 0; i < 4; i++) this.quaternion[i] = pose[i + 3];
    this.refresh();
  }

  copyFrom(other: Transform): void {
    copy(this.position, other.position);
    copy(this.quaternion, other.quaternion);
    copy(this.matrix, other.matrix);
  }

  swapWith(other: Transform): void {
    swap(this.position, other.position);
    swap(this.quaternion, other.quaternion);
    swap(this.matrix, other.matrix);
  }

  /** The squared sine of half the angle between the two orientations. */
  squaredHalfTurnTo(other: Transform): Real {
    const cosine: Real = dot(this.quaternion, other.quaternion) + this.quaternion[3] * other.quaternion[3];
    return -cosine * cosine + 1;
  }

  /** Shifts by step[0..2] and turns about its own origin by step[3..5], both times `scale` and in the outer frame. */
  advance(step: Reals, scale: Real): void {
    addScaled(this.position, this.position, step, scale);
    // The matrix is about to be rebuilt, so it can hold the turn meanwhile.
    quaternionFromRotationVector(this.matrix, step[3] * scale, step[4] * scale, step[5] * scale);
    multiplyQuaternions(this.quaternion, this.matrix, this.quaternion);
    this.refresh();
  }

  /** Becomes itself times bFromC. */
  append(bFromC: Transform): void {
    // The matrix is about to be rebuilt, so it can hold the new position meanwhile.
    this.apply(this.matrix, bFromC.position);
    copy(this.position, this.matrix);
    multiplyQuaternions(this.quaternion, this.quaternion, bFromC.quaternion);
    this.refresh();
  }

  /** Becomes aFromB times itself. */
  prepend(aFromB: Transform): void {
    aFromB.apply(this.position, this.position);
    multiplyQuaternions(this.quaternion, aFromB.quaternion, this.quaternion);
    this.refresh();
  }

  apply(out: Reals, point: Reals): void {
    applyMatrix(out, this.matrix, point);
    addScaled(out, out, this.position, 1);
  }

  applyInverse(out: Reals, point: Reals): void {
    addScaled(out, point, this.position, -1);
    applyTranspose(out, this.matrix, out);
  }
}
