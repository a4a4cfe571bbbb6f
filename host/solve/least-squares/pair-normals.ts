import { addProducts, STRIP, slope } from './kernels.js';
import { addPoseProducts } from './pose-products.js';
import { type Observations, squaredLength } from './problem.js';

/** Image points: two numbers each, and no loss. */
export type PairObservations = Pick<Observations, 'count' | 'evaluate'>;

/** Observations that are evaluated before their products are summed. */
const BATCH = 32;

/** The normal equations of one block that starts with a pose: the lower triangle of J'J, and J'r. */
export class PairNormals {
  readonly matrix: Float64Array;
  readonly gradient: Float64Array;
  private readonly residuals = new Float64Array(2 * BATCH);
  private readonly jacobians: Float64Array;
  /** Each observation's part of those two. */
  private readonly parts: { residual: Float64Array; jacobian: Float64Array }[];

  constructor(private readonly size: number) {
    this.matrix = new Float64Array(size * size);
    this.gradient = new Float64Array(size);
    this.jacobians = new Float64Array(2 * size * BATCH);
    this.parts = Array.from({ length: BATCH }, (_, i) => ({
      residual: this.residuals.subarray(2 * i),
      jacobian: this.jacobians.subarray(2 * size * i),
    }));
  }

  /** Returns r'r. */
  measure(observations: PairObservations): number {
    const { size, matrix, gradient, residuals } = this;
    matrix.fill(0);
    gradient.fill(0);
    let cost = 0;
    for (let first = 0; first < observations.count; first += BATCH) {
      const count = Math.min(BATCH, observations.count - first);
      for (let i = 0; i < count; i++) {
        const { residual, jacobian } = this.parts[i];
        observations.evaluate(first + i, residual, jacobian);
        for (let k = STRIP; k < size; k++) {
          gradient[k] += slope(jacobian, k, residual, 2, size);
          addProducts(matrix, k * size, k + 1, jacobian, k, 0, 2, size);
        }
      }
      addPoseProducts(matrix, size, gradient, this.jacobians, 0, size, residuals, count);
      cost += squaredLength(residuals, 2 * count);
    }
    return cost;
  }
}
