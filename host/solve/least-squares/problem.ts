// What a job gives the engine: blocks of parameters, and observations whose residuals depend on them.
import { type Block, snapshot } from './blocks.js';
import type { Loss } from './loss.js';

/** Many observations of one kind. The engine keeps no object for each. */
export interface Observations {
  readonly count: number;
  /** The numbers in one residual. */
  readonly size: number;
  /** Acts on the squared length of each residual. Left out, the cost is the square itself. */
  loss?: Loss;
  /** The distinct blocks that an observation depends on, with at most one of the problem's `frames`. */
  blocksOf(index: number): readonly Block[];
  /**
   * Writes the residual at the blocks' present values; NaN makes the solver take its step back. `jacobian`, when
   * given, is zeroed and is filled row by row. Its columns are the steps of `blocksOf(index)` in turn, held or not.
   */
  evaluate(index: number, residual: Float64Array, jacobian?: Float64Array): void;
}

export interface Problem {
  observations: readonly Observations[];
  /** Blocks that no observation ties to each other, such as one pose a frame. Every other block is shared. */
  frames?: readonly Block[];
}

/** Near the cube root of the rounding error, where central differences are best. */
const DIFFERENCE_STEP = 1e-6;

/** Completes observations whose `evaluate` writes only the residual, by central differences. */
export function withNumericDerivatives(observations: Observations): Observations {
  const { count, size, loss } = observations;
  const [ahead, behind] = [new Float64Array(size), new Float64Array(size)];
  const evaluateMoved = (index: number, block: Block, parameter: number, by: number, out: Float64Array): void => {
    const saved = block.values.slice();
    const step = new Array<number>(block.size).fill(0);
    step[parameter] = by;
    block.move(step);
    observations.evaluate(index, out);
    block.set(saved);
  };
  const evaluate = (index: number, residual: Float64Array, jacobian?: Float64Array): void => {
    observations.evaluate(index, residual);
    if (!jacobian) return;
    const blocks = observations.blocksOf(index);
    const width = blocks.reduce((sum, block) => sum + block.size, 0);
    let column = 0;
    for (const block of blocks) {
      for (let parameter = 0; parameter < block.size; parameter++, column++) {
        if (block.held.includes(parameter)) continue;
        evaluateMoved(index, block, parameter, DIFFERENCE_STEP, ahead);
        evaluateMoved(index, block, parameter, -DIFFERENCE_STEP, behind);
        for (let row = 0; row < size; row++) {
          jacobian[row * width + column] = (ahead[row] - behind[row]) / (2 * DIFFERENCE_STEP);
        }
      }
    }
  };
  return { count, size, loss, blocksOf: (index) => observations.blocksOf(index), evaluate };
}

/** Ties a block to the values that it has now, with one standard deviation a parameter. Infinity leaves one free. */
export function prior(block: Block, sigmas: readonly number[]): Observations {
  const origin = block.values.slice();
  return withNumericDerivatives({
    count: 1,
    size: sigmas.filter(Number.isFinite).length,
    blocksOf: () => [block],
    evaluate: (_, residual) =>
      residual.set(block.stepFrom(origin).flatMap((step, i) => (Number.isFinite(sigmas[i]) ? step / sigmas[i] : []))),
  });
}

/** For a trial. The function that it returns puts every block back as it is now. */
export function saveBlocks({ observations, frames }: Problem): () => void {
  const blocks = new Set(frames);
  for (const kind of observations) {
    for (let index = 0; index < kind.count; index++) for (const block of kind.blocksOf(index)) blocks.add(block);
  }
  return snapshot([...blocks]);
}

export function squaredLength(residual: Float64Array, size: number): number {
  let sum = 0;
  for (let row = 0; row < size; row++) sum += residual[row] * residual[row];
  return sum;
}

/** The length of each residual at the blocks' present values, before any loss. */
export function residualLengths(observations: Observations): Float64Array {
  const residual = new Float64Array(observations.size);
  const lengths = new Float64Array(observations.count);
  for (let index = 0; index < lengths.length; index++) {
    observations.evaluate(index, residual);
    lengths[index] = Math.sqrt(squaredLength(residual, observations.size));
  }
  return lengths;
}
