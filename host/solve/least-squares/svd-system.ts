// A problem with one small block, solved through the singular values w and right vectors V of its Jacobian, as in
// Azuma and Ward's section 6.2: step = -V diag(1 / w^2) V' J' r, leaving out the directions whose w is lost in rounding.
// w^2 and V come from J'J, which in double precision resolves w far below that cut. One system serves many solves.
import { SymmetricEigen } from '../symmetric-eigen.js';
import { Block } from './blocks.js';
import { addProducts, slope } from './kernels.js';
import { type DampedSystem, levenbergMarquardt } from './levenberg-marquardt.js';
import type { Observations } from './problem.js';

/** The paper's cut. */
export const MOST_CONDITION = 1e6;
/** Leaves a step within a thousandth of the exact one, which the next step corrects. */
const EIGEN_TOLERANCE = 1e-3;

/** Image points: two numbers each, and no loss. */
export type PairObservations = Pick<Observations, 'count' | 'evaluate'>;

export class SvdSystem implements DampedSystem {
  /** A natural amount of each parameter. The Jacobian is scaled by them, so that w does not depend on units. */
  readonly scales: Float64Array;
  private block = new Block([]);
  private observations: PairObservations = { count: 0, evaluate: () => {} };
  private readonly eigen: SymmetricEigen;
  private readonly residual = new Float64Array(2);
  private readonly jacobian: Float64Array;
  /** J'J and J'r where the cost was last taken. */
  private readonly normal: Float64Array;
  private readonly gradient: Float64Array;
  /** V' J' r and 1 / w^2 at the last step that was kept. */
  private readonly slopes: Float64Array;
  private readonly inverses: Float64Array;
  private readonly step: Float64Array;
  private saved: number[] = [];
  private moved = false;

  constructor(readonly size: number) {
    this.eigen = new SymmetricEigen(size, EIGEN_TOLERANCE);
    this.scales = new Float64Array(size).fill(1);
    this.jacobian = new Float64Array(2 * size);
    this.normal = new Float64Array(size * size);
    this.gradient = new Float64Array(size);
    this.slopes = new Float64Array(size);
    this.inverses = new Float64Array(size);
    this.step = new Float64Array(size);
  }

  /** Goes on until a full step promises no more than `negligibleCost`, and takes that one unchecked to save time. */
  solve(block: Block, observations: PairObservations, maxIterations: number, negligibleCost: number): void {
    this.block = block;
    this.observations = observations;
    // A run can also end because failed steps have raised its damping. A second one starts without.
    for (let run = 0; run < 2; run++) {
      if (!levenbergMarquardt(this, { maxIterations, negligibleCost }).converged) return;
      if (this.propose(0) > 2 * negligibleCost) continue;
      block.move(this.step);
      return;
    }
  }

  /** The largest singular value over the smallest, after a solve. */
  get condition(): number {
    const { values } = this.eigen;
    let least = values[0];
    let most = least;
    for (let k = 1; k < this.size; k++) {
      least = Math.min(least, values[k]);
      most = Math.max(most, values[k]);
    }
    return least > 0 ? Math.sqrt(most / least) : Number.POSITIVE_INFINITY;
  }

  /** The root of the summed variances of three parameters from `first` on, for residuals of unit variance. */
  spread(first: number): number {
    const { size, scales, inverses } = this;
    let sum = 0;
    for (let k = 0; k < size; k++) {
      for (let i = first; i < first + 3; i++) sum += (this.eigen.vectors[k * size + i] * scales[i]) ** 2 * inverses[k];
    }
    return Math.sqrt(sum);
  }

  /**
   * r' (I -+ H)^-1 r, where H = J (J'J)^-1 J' is the observation's leverage: its squared error against a fit to the
   * others, allowing for that fit's own error. The sign is minus for an observation that was `fitted`.
   */
  studentizedSquare(residual: Float64Array, jacobian: Float64Array, fitted: boolean): number {
    const { size, scales, inverses } = this;
    const { vectors } = this.eigen;
    const sign = fitted ? -1 : 1;
    // The margin keeps the result at 0, and not 0 / 0, where the fit has no choice but to meet the observation.
    let uu = 1.001;
    let uv = 0;
    let vv = uu;
    for (let k = 0; k < size; k++) {
      let u = 0;
      let v = 0;
      for (let i = 0; i < size; i++) {
        const part = vectors[k * size + i] * scales[i];
        u += jacobian[i] * part;
        v += jacobian[size + i] * part;
      }
      const weight = sign * inverses[k];
      uu += u * u * weight;
      uv += u * v * weight;
      vv += v * v * weight;
    }
    const a = residual[0];
    const b = residual[1];
    return Math.abs((vv * a * a - 2 * uv * a * b + uu * b * b) / (uu * vv - uv * uv));
  }

  cost(): number {
    const { size, residual, jacobian, normal, gradient, observations } = this;
    normal.fill(0);
    gradient.fill(0);
    let cost = 0;
    for (let index = 0; index < observations.count; index++) {
      observations.evaluate(index, residual, jacobian);
      cost += residual[0] * residual[0] + residual[1] * residual[1];
      for (let i = 0; i < size; i++) {
        gradient[i] += slope(jacobian, i, residual, 2, size);
        addProducts(normal, i * size, i + 1, jacobian, i, 0, 2, size);
      }
    }
    this.moved = true;
    return cost;
  }

  propose(damping: number): number {
    const { size, slopes, inverses, step, scales } = this;
    const { vectors, values } = this.eigen;
    if (this.moved) this.decompose();
    let mean = 0;
    for (let k = 0; k < size; k++) mean += values[k] / size;
    let fall = 0;
    step.fill(0);
    for (let k = 0; k < size; k++) {
      const length = inverses[k] > 0 ? slopes[k] / (values[k] + damping * mean) : 0;
      fall += length * slopes[k];
      for (let i = 0; i < size; i++) step[i] -= length * vectors[k * size + i] * scales[i];
    }
    return fall;
  }

  takeStep(): void {
    this.saved = this.block.values.slice();
    this.block.move(this.step);
  }

  undoStep(): void {
    this.block.set(this.saved);
    this.moved = false;
  }

  private decompose(): void {
    const { size, normal, scales, eigen } = this;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) normal[j * size + i] = normal[i * size + j] *= scales[i] * scales[j];
    }
    eigen.decompose(normal);
    let most = 0;
    for (let k = 0; k < size; k++) most = Math.max(most, eigen.values[k]);
    for (let k = 0; k < size; k++) {
      this.inverses[k] = eigen.values[k] * MOST_CONDITION ** 2 > most ? 1 / eigen.values[k] : 0;
      this.slopes[k] = 0;
      for (let i = 0; i < size; i++) this.slopes[k] += eigen.vectors[k * size + i] * scales[i] * this.gradient[i];
    }
    if (!Number.isFinite(most)) eigen.forget();
    this.moved = false;
  }
}
