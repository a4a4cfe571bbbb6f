import type { Block } from '../../solve/least-squares/blocks.js';
import type { Observations, Problem } from '../../solve/least-squares/problem.js';
import { Uncertainty } from '../../solve/least-squares/uncertainty.js';
import { fitsWithoutParts, jackknife, stretchOf } from '../../solve/verdict/parts.js';

const PARTS = 8;

/** For each parameter, its standard error from the noise alone, and from fits that each leave a stretch of time out. */
export type Spread = { formal: number; spread: number }[];

export const sigmaOf = ({ formal, spread }: Spread[number]): number => Math.max(formal, spread);

/** Of several parameters together, such as the three of a position. */
export const together = (parts: Spread): Spread[number] => ({
  formal: Math.hypot(...parts.map(({ formal }) => formal)),
  spread: Math.hypot(...parts.map(({ spread }) => spread)),
});

/** Of a solved problem whose `timed` observations are in order of time and already divided by their noise. */
export function spreadOf(problem: Problem, timed: Observations, wanted: [Block, parameters: number[]][]): Spread {
  const uncertainty = new Uncertainty(problem);
  const pick = (of: (block: Block, at: number) => number[]): number[] =>
    wanted.flatMap(([block, parameters], at) => parameters.map((parameter) => of(block, at)[parameter]));
  const formal = pick((block) => uncertainty.sigmas(block).map((sigma) => sigma / Math.sqrt(uncertainty.variance)));
  const origins = wanted.map(([block]) => block.values.slice());
  const partOf = (kind: Observations, index: number): number =>
    kind === timed ? stretchOf(index, timed.count, PARTS) : -1;
  const fits = fitsWithoutParts(problem, { count: PARTS, partOf }, () =>
    pick((block, at) => block.stepFrom(origins[at])),
  );
  return jackknife(fits).map((spread, i) => ({ formal: formal[i], spread }));
}
