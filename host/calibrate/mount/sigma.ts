// How sure the mount is: by the noise alone, by fits on parts of the pairs, and by a fit that frees the scale.
import { makePose, positionOf, rotationOf } from '../../math/pose.js';
import { mean } from '../../math/statistics.js';
import { scale } from '../../math/vector.js';
import { Block } from '../../solve/least-squares/blocks.js';
import { type Problem, prior } from '../../solve/least-squares/problem.js';
import { solve } from '../../solve/least-squares/solve.js';
import { Uncertainty } from '../../solve/least-squares/uncertainty.js';
import { fitsWithoutParts, type Parts, stretchOf } from '../../solve/verdict/parts.js';
import type { Residuals } from '../../solve/verdict/residuals.js';
import { LEAST_JUDGED_PAIRS } from './noise.js';
import { changePoses } from './pairs.js';
import { type MountResiduals, withParameter } from './residuals.js';

/** With fewer pairs, the stretches are too few to show a correlation. */
const FEWEST_CORRELATED = 36;
/** The fits start next to their answers. */
const SHORT_SOLVE = { maxIterations: 2, tolerance: 1e-4 };

/**
 * Neighbours in time share much of their error, so they say less than as many separate pairs. This is the factor on
 * the standard errors: how much more the means of about sqrt(n) long stretches scatter than white noise would.
 */
export function correlationFactor({ values, size }: Residuals): number {
  const count = values.length / size;
  if (count < FEWEST_CORRELATED) return 1;
  const stretches = Math.floor(Math.sqrt(count));
  const sums = new Float64Array(stretches * size);
  let power = 0;
  for (let i = 0; i < values.length; i++) {
    sums[stretchOf(Math.floor(i / size), count, stretches) * size + (i % size)] += values[i];
    power += values[i] ** 2;
  }
  return Math.sqrt(Math.max(1, sums.reduce((sum, value) => sum + value * value, 0) / power || 1));
}

/** Stretches of the pairs, which are a problem's first kind of observation. */
const partsOf = ({ observations: [pairs] }: Problem, count: number): Parts => ({
  count,
  partOf: (kind, index) => (kind === pairs ? stretchOf(index, pairs.count, count) : -1),
});

/** The six standard errors of S, position first. */
export const formalSigmas = ({ headFromSource }: MountResiduals, problem: Problem): number[] =>
  new Uncertainty(problem).sigmas(headFromSource);

/**
 * The standard errors that fits on halves, and on three quarters, imply. A part whose motion is poor strays far by
 * noise alone, so each one's change is taken in units of what noise would give it.
 */
export function spreadOverParts(residuals: MountResiduals, formal: number[]): number[] {
  const { headFromSource, problem } = residuals;
  const whole = headFromSource.values.slice();
  const { variance } = new Uncertainty(problem);
  const squaredScores = (part: Problem): number[] => {
    const uncertainty = new Uncertainty(part);
    const own = uncertainty.sigmas(headFromSource).map((sigma) => (sigma ** 2 * variance) / uncertainty.variance);
    return headFromSource
      .stepFrom(whole)
      .map((step, i) => (own[i] > formal[i] ** 2 ? step ** 2 / (own[i] - formal[i] ** 2) : 0));
  };
  const fits = (residuals.count < 2 * LEAST_JUDGED_PAIRS ? [] : [2, 4]).flatMap((count) =>
    fitsWithoutParts(problem, partsOf(problem, count), squaredScores, SHORT_SOLVE),
  );
  return formal.map((sigma, i) => sigma * Math.sqrt(mean(fits.map((scores) => scores[i]))) || 0);
}

export interface ScaleFit {
  /** What the sensor's lengths should be multiplied by, and how many standard errors that lies from 1. */
  factor: number;
  sigmas: number;
  /** The step that S then takes. */
  step: number[];
}

/** A wrong size of a camera's target moves the mount by far more than it raises the residual. */
export function fitScale(residuals: MountResiduals): ScaleFit {
  const trial = residuals.copyFor(residuals.pairs);
  const doubled = changePoses(trial.pairs, undefined, (pose) => makePose(scale(positionOf(pose), 2), rotationOf(pose)));
  const change = new Block([0]);
  const [, ...constraints] = trial.problem.observations;
  const problem = {
    observations: [withParameter(trial, change, [trial.pairs, doubled], 1), prior(change, [1]), ...constraints],
  };
  solve(problem, SHORT_SOLVE);
  const [growth, [sigma]] = [change.values[0], new Uncertainty(problem).sigmas(change)];
  // Shrinking the sensor's lengths also shrinks their noise. That alone lowers the factor by up to this much.
  const dilution = 3 * trial.count * sigma ** 2;
  const step = trial.headFromSource.stepFrom(residuals.headFromSource.values);
  return { factor: 1 + growth, sigmas: Math.max(growth, -growth - dilution) / sigma, step };
}
