// A problem with one small block, finished through the singular values w and right vectors V of its Jacobian, as in
// Azuma and Ward's section 6.2: step = -V diag(1 / w^2) V' J' r, leaving out the directions whose w is lost in rounding.
// w^2 and V come from J'J, which in double precision resolves w far below that cut. The damped steps on the way there
// are never singular, and go by Cholesky's quicker method. One system serves many solves, and allocates little.
import { choleskyFactor, choleskySolve } from '../../../shared/math/cholesky.js';
import { SymmetricEigen } from '../symmetric-eigen.js';
import { Block } from './blocks.js';
import { type DampedSystem, levenbergMarquardt, type SolverOptions } from './levenberg-marquardt.js';
import { PairNormals, type PairObservations } from './pair-normals.js';

/** The paper's cut. */
export const MOST_CONDITION = 1e6;
/** Leaves w good to a millionth, and the last step to a thousandth. */
const EIGEN_TOLERANCE = 1e-3;

export class SvdSystem implements DampedSystem {
  /** A natural amount of each parameter. The Jacobian is scaled by them, so that w does not depend on units. */
  readonly scales: Float64Array;
  /** The largest singular value over the smallest, after a solve. */
  condition = Number.NaN;
  private block = new Block([]);
  private observations: PairObservations = { count: 0, evaluate: () => {} };
  private readonly eigen: SymmetricEigen;
  /** Where the block stands, and where it stood before its last step. */
  private present: PairNormals;
  private previous: PairNormals;
  private readonly saved: number[] = [];
  private readonly work: Float64Array;
  /** Row k is vector k over w_k, in the parameters' own units, so that the covariance is the sum of the rows' squares. */
  private readonly deviations: Float64Array;
  private readonly step: Float64Array;

  constructor(readonly size: number) {
    this.eigen = new SymmetricEigen(size, EIGEN_TOLERANCE);
    this.scales = new Float64Array(size).fill(1);
    this.present = new PairNormals(size);
    this.previous = new PairNormals(size);
    this.work = new Float64Array(size * size);
    this.deviations = new Float64Array(size * size);
    this.step = new Float64Array(size);
  }

  /**
   * The step that is too small to go on for is taken too, undamped and unchecked, which saves an evaluation. Returns the
   * cost before that step.
   */
  solve(block: Block, observations: PairObservations, limits: Required<Omit<SolverOptions, 'onProgress'>>): number {
    this.block = block;
    this.observations = observations;
    for (let run = 1; ; run++) {
      const { cost, converged } = levenbergMarquardt(this, limits);
      this.decompose();
      const settled = converged && this.proposeFullStep() <= 2 * (limits.negligibleCost + limits.tolerance * cost);
      if (settled) block.move(this.step);
      // A run can also end because failed steps have raised its damping. A second one starts without.
      if (settled || !converged || run === 2) return cost;
    }
  }

  /** The root of the summed variances of three parameters from `first` on, for residuals of unit variance. */
  spread(first: number): number {
    const { size, deviations } = this;
    let sum = 0;
    for (let k = 0; k < size; k++) {
      for (let i = k * size + first; i < k * size + first + 3; i++) sum += deviations[i] * deviations[i];
    }
    return Math.sqrt(sum);
  }

  /**
   * r' (I -+ H)^-1 r, where H = J (J'J)^-1 J' is the observation's leverage: its squared error against a fit to the
   * others, allowing for that fit's own error. The sign is minus for an observation that was `fitted`.
   */
  studentizedSquare(residual: Float64Array, jacobian: Float64Array, fitted: boolean): number {
    const { size, deviations } = this;
    const sign = fitted ? -1 : 1;
    // The margin keeps the result at 0, and not 0 / 0, where the fit has no choice but to meet the observation.
    let uu = 1.001;
    let uv = 0;
    let vv = uu;
    for (let k = 0; k < size * size; k += size) {
      let u = 0;
      let v = 0;
      for (let i = 0; i < size; i++) {
        const part = deviations[(k + i) | 0];
        u += jacobian[i] * part;
        v += jacobian[(size + i) | 0] * part;
      }
      uu += sign * u * u;
      uv += sign * u * v;
      vv += sign * v * v;
    }
    const a = residual[0];
    const b = residual[1];
    return Math.abs((vv * a * a - 2 * uv * a * b + uu * b * b) / (uu * vv - uv * uv));
  }

  cost(): number {
    this.swapNormals();
    return this.present.measure(this.observations);
  }

  propose(damping: number): number {
    const { size, step, scales, work } = this;
    const { matrix, gradient } = this.present;
    let mean = 0;
    for (let i = 0; i < size; i++) mean += (matrix[i * size + i] * scales[i] * scales[i]) / size;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) work[i * size + j] = matrix[i * size + j];
      work[i * size + i] += (damping * mean) / (scales[i] * scales[i]);
      step[i] = -gradient[i];
    }
    if (!choleskyFactor(work, size)) return Number.NaN;
    choleskySolve(work, size, step);
    let fall = 0;
    for (let i = 0; i < size; i++) fall -= gradient[i] * step[i];
    return fall;
  }

  takeStep(): void {
    const { values } = this.block;
    for (let i = 0; i < values.length; i++) this.saved[i] = values[i];
    this.block.move(this.step);
  }

  undoStep(): void {
    this.block.set(this.saved);
    this.swapNormals();
  }

  private swapNormals(): void {
    const { present } = this;
    this.present = this.previous;
    this.previous = present;
  }

  private decompose(): void {
    const { size, work, scales, eigen, deviations } = this;
    const { values, vectors } = eigen;
    const { matrix } = this.present;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++)
        work[i * size + j] = work[j * size + i] = matrix[i * size + j] * scales[i] * scales[j];
    }
    eigen.decompose(work);
    let least = values[0];
    let most = least;
    for (let k = 1; k < size; k++) {
      least = Math.min(least, values[k]);
      most = Math.max(most, values[k]);
    }
    this.condition = least > 0 ? Math.sqrt(most / least) : Number.POSITIVE_INFINITY;
    for (let k = 0; k < size; k++) {
      const inverse = values[k] * MOST_CONDITION * MOST_CONDITION > most ? 1 / Math.sqrt(values[k]) : 0;
      for (let i = 0; i < size; i++) deviations[k * size + i] = vectors[k * size + i] * scales[i] * inverse;
    }
    if (!Number.isFinite(most)) eigen.forget();
  }

  private proposeFullStep(): number {
    const { size, step, deviations } = this;
    const { gradient } = this.present;
    let fall = 0;
    step.fill(0);
    for (let k = 0; k < size * size; k += size) {
      let along = 0;
      for (let i = 0; i < size; i++) along += deviations[k + i] * gradient[i];
      for (let i = 0; i < size; i++) step[i] -= along * deviations[k + i];
      fall += along * along;
    }
    return fall;
  }
}
