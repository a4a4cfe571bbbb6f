// The formal uncertainty takes all errors as independent, and real ones are not. So the fit is repeated with one part
// of the data left out at a time: the block jackknife. With two parts, that is a fit on each half.
import { mean } from '../../math/statistics.js';
import type { SolverOptions } from '../least-squares/levenberg-marquardt.js';
import { type Observations, type Problem, saveBlocks } from '../least-squares/problem.js';
import { solve } from '../least-squares/solve.js';
import { doubtful, good, type Reason } from './verdict.js';

/** Which of `parts` equal stretches an index falls in. Neighbours share their errors, so they must share a part. */
export const stretchOf = (index: number, count: number, parts: number): number => Math.floor((index * parts) / count);

/** The standard error of each number, from fits that each left one part out. Give turns as small rotation vectors. */
export function jackknife(fits: readonly (readonly number[])[]): number[] {
  return fits[0].map((_, i) => {
    const centre = mean(fits.map((fit) => fit[i]));
    return Math.sqrt((fits.length - 1) * mean(fits.map((fit) => (fit[i] - centre) ** 2)));
  });
}

export interface Parts {
  count: number;
  /** The part of an observation, from 0. One that every fit needs, such as a prior, has -1. */
  partOf(kind: Observations, index: number): number;
}

/**
 * Solves a solved problem again without each part, and gives what `measure` reads from the blocks each time, for
 * `jackknife`. The blocks are put back afterwards.
 */
export function fitsWithoutParts<T>(
  problem: Problem,
  parts: Parts,
  measure: (part: Problem) => T,
  options?: SolverOptions,
): T[] {
  const restore = saveBlocks(problem);
  return Array.from({ length: parts.count }, (_, part) => {
    const rest = withoutPart(problem, parts, part);
    solve(rest, { tolerance: 1e-6, maxIterations: 10, ...options });
    const measured = measure(rest);
    restore();
    return measured;
  });
}

export const withoutPart = (problem: Problem, parts: Parts, part: number): Problem => ({
  ...problem,
  observations: problem.observations.map((kind) => only(kind, (index) => parts.partOf(kind, index) !== part)),
});

function only(kind: Observations, keeps: (index: number) => boolean): Observations {
  const kept = new Int32Array(kind.count).map((_, index) => index).filter(keeps);
  return {
    count: kept.length,
    size: kind.size,
    loss: kind.loss,
    blocksOf: (index) => kind.blocksOf(kept[index]),
    evaluate: (index, residual, jacobian) => kind.evaluate(kept[index], residual, jacobian),
  };
}

export interface PartsCheck {
  /** Such as "the mount's position". */
  what: string;
  formal: number;
  /** From `jackknife`. */
  spread: number;
  /** What the result states, if that counts more than these two. */
  stated?: number;
  /** An uncertainty above this makes the result doubtful. */
  tolerable: number;
  /** Writes a value with its unit. */
  show(value: number): string;
  remedy: string;
}

/** The uncertainty to state is the larger of the two. */
export function checkParts({ what, formal, spread, stated, tolerable, show, remedy }: PartsCheck): Reason {
  const sigma = Math.max(formal, spread);
  const found = `${what} is uncertain by ${show(stated ?? sigma)} (${show(spread)} from fits on parts of the data, ${show(formal)} from the noise alone)`;
  if (sigma <= tolerable) return good('parts', `${found}.`);
  return doubtful('parts', `${found}, which is more than ${show(tolerable)}. ${remedy}`);
}
