import type { Block } from '../../solve/least-squares/blocks.js';
import type { Problem } from '../../solve/least-squares/problem.js';
import { Uncertainty } from '../../solve/least-squares/uncertainty.js';
import { ACTIVITY_STEP, type Activity, likelyOffsets } from './likely-offsets.js';

/** The standard deviation, in seconds, that holds back a step in an offset where the motion says nothing. */
export const OFFSET_PRIOR = 0.05;
const MOST_STEPS = 8;
/** Seconds. */
const SETTLED_STEP = 1e-4;
/** Motion that repeats fits at several offsets. The smallest one wins unless its misfit is this many times worse. */
const SMALL_OFFSET_BONUS = 1.3;
/** An offset with a larger standard error, in seconds, has not been found. */
const LARGEST_SIGMA = 0.02;

export const UNKNOWN_OFFSET_WARNING =
  'the motion does not tell the offset between the clocks, so it is taken as 0. Vary the speed more, or give --time-offset.';

export interface OffsetFit {
  timeOffset: number;
  sigma: number;
  /** In any unit, as long as it grows in proportion to the residuals. */
  misfit: number;
}

/** Fits a job's own model around an offset, and gives a better one: or nothing, where the streams do not overlap. */
type Improve<Fit> = (timeOffset: number, last?: Fit) => Fit | undefined;

/** Of one of a block's parameters, in a solved problem whose residuals are already divided by their noise. */
export function offsetSigma(problem: Problem, change: Block, parameter = 0): number {
  const uncertainty = new Uncertainty(problem);
  return uncertainty.sigmas(change)[parameter] / Math.sqrt(uncertainty.variance);
}

/** Repeats `improve` until the offset stands still. */
export function settleOffset<Fit extends OffsetFit>(first: Fit | undefined, improve: Improve<Fit>): Fit | undefined {
  let fit = first;
  for (let step = 0; fit && step < MOST_STEPS; step++) {
    const { timeOffset } = fit;
    fit = improve(timeOffset, fit);
    if (fit && Math.abs(fit.timeOffset - timeOffset) < SETTLED_STEP) break;
  }
  return fit;
}

/** The time of `a` minus the time of `b`, or nothing when the motion does not tell. */
export function findClockOffset<Fit extends OffsetFit>(
  a: Activity,
  b: Activity,
  improve: Improve<Fit>,
): Fit | undefined {
  const likely = likelyOffsets(a, b);
  const starts = likely.some((offset) => Math.abs(offset) < 2 * ACTIVITY_STEP) ? likely : [...likely, 0];
  const fits = [...new Set(starts)].flatMap((start) => improve(start) ?? []);
  const least = Math.min(...fits.map(({ misfit }) => misfit));
  const [best] = fits
    .filter(({ misfit }) => misfit <= least * SMALL_OFFSET_BONUS)
    .sort((x, y) => Math.abs(x.timeOffset) - Math.abs(y.timeOffset));
  const settled = settleOffset(best, improve);
  return settled && settled.sigma < LARGEST_SIGMA ? settled : undefined;
}
