// How sure the mount is: by the noise alone, by fits on parts of the pairs, and by a fit that frees the scale.
import { makePose, positionOf, rotationOf } from '../../math/pose.js';
import { mean } from '../../math/statistics.js';
import { scale } from '../../math/vector.js';
import { Block, snapshot } from '../../solve/least-squares/blocks.js';
import { type Problem, prior } from '../../solve/least-squares/problem.js';
import { Uncertainty } from '../../solve/least-squares/uncertainty.js';
import { type Parts, stretchOf, withoutPart } from '../../solve/verdict/parts.js';
import type { Residuals } from '../../solve/verdict/residuals.js';
import { LEAST_JUDGED_PAIRS } from './noise.js';
import { changePoses } from './pairs.js';
import { type MountResiduals, withParameter } from './residuals.js';

/** With fewer pairs, the stretches are too few to show a correlation. */
const FEWEST_CORRELATED = 36;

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

/**
 * The six standard errors of S, position first: by the noise alone, and as fits on halves and on three quarters imply.
 * A part whose motion is poor strays far by noise alone, so each one's step is taken in units of what noise gives it.
 */
export function sigmasOf({ problem, headFromSource, worldFromSensor, count }: MountResiduals): {
  white: number[];
  spread: number[];
} {
  const whole = new Uncertainty(problem);
  const white = whole.sigmas(headFromSource);
  const [start, restore] = [headFromSource.values.slice(), snapshot([headFromSource, worldFromSensor])];
  const squaredScores = (parts: number, part: number): number[] => {
    const rest = new Uncertainty(withoutPart(problem, partsOf(problem, parts), part));
    rest.takeLastStep(Infinity);
    const steps = headFromSource.stepFrom(start);
    restore();
    return rest.sigmas(headFromSource).map((sigma, i) => {
      const excess = (sigma ** 2 * whole.variance) / rest.variance - white[i] ** 2;
      return excess > 0 ? steps[i] ** 2 / excess : 0;
    });
  };
  const fits = (count < 2 * LEAST_JUDGED_PAIRS ? [] : [2, 4]).flatMap((parts) =>
    Array.from({ length: parts }, (_, part) => squaredScores(parts, part)),
  );
  return { white, spread: white.map((sigma, i) => sigma * Math.sqrt(mean(fits.map((scores) => scores[i]))) || 0) };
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
  const uncertainty = new Uncertainty(problem);
  uncertainty.takeLastStep(Infinity);
  const [growth, [sigma]] = [change.values[0], uncertainty.sigmas(change)];
  // Shrinking the sensor's lengths also shrinks their noise. That alone lowers the factor by up to this much.
  const dilution = 3 * trial.count * sigma ** 2;
  const step = trial.headFromSource.stepFrom(residuals.headFromSource.values);
  return { factor: 1 + growth, sigmas: Math.max(growth, -growth - dilution) / sigma, step };
}
