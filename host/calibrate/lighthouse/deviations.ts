import { Matrix } from 'ml-matrix';
import type { Block } from '../../solve/least-squares/blocks.js';
import type { Problem } from '../../solve/least-squares/problem.js';
import { Uncertainty } from '../../solve/least-squares/uncertainty.js';

const DIFFERENCE_STEP = 1e-7;

/**
 * Gives the standard deviations of the numbers that a measure works out from the blocks' present values: the diagonal
 * of J C J'. A measure that ignores the gauge makes them independent of which station was held.
 */
export function deviationsOf(problem: Problem, blocks: Block[]): (measure: () => number[]) => number[] {
  const uncertainty = new Uncertainty(problem);
  const size = blocks.reduce((sum, block) => sum + block.size, 0);
  // The residuals are already in standard deviations, and the priors and the loss would dilute a second estimate.
  const covariance = Matrix.from1DArray(size, size, uncertainty.covariance(...blocks)).div(uncertainty.variance);
  return (measure) => {
    const centre = measure();
    const slopeBy = (block: Block, parameter: number): number[] => {
      const saved = block.values.slice();
      block.move(Array.from({ length: block.size }, (_, i) => (i === parameter ? DIFFERENCE_STEP : 0)));
      const moved = measure();
      block.set(saved);
      return moved.map((value, i) => (value - centre[i]) / DIFFERENCE_STEP);
    };
    const slopes = new Matrix(
      blocks.flatMap((block) => Array.from({ length: block.size }, (_, i) => slopeBy(block, i))),
    );
    const variances = covariance.mmul(slopes).mul(slopes).sum('column');
    return variances.map((variance) => (Number.isFinite(variance) ? Math.sqrt(Math.abs(variance)) : Infinity));
  };
}
