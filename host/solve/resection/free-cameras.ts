// Wrong cameras bend a result far more than they raise its residual. So the fit is tried once more with five small
// corrections to each camera free. Each moves the image in a way of its own, about the centre and in focal lengths.
import { Block } from '../least-squares/blocks.js';
import { type Observations, type Problem, prior, residualLengths, saveBlocks } from '../least-squares/problem.js';
import { solve } from '../least-squares/solve.js';
import { MOVING_SIZE } from './collinearity.js';
import type { Survey } from './survey.js';

/** How far off a calibration may well be: the focal length as a share, the centre and roll in radians, and k1. */
const PRIORS = [0.05, 0.02, 0.02, 0.02, 0.1];
const TERMS = PRIORS.length;
/** On the root of chi-squared. Right cameras pass it now and then, which only widens their uncertainty. */
const SIGNIFICANT = 1.5;
const SHORT_SOLVE = { maxIterations: 3, tolerance: 1e-3 };

export interface CameraTrial<T> {
  /** The share of the residuals' power that the corrections take away. */
  share: number;
  significant: boolean;
  /** The share of the corrections' variance to believe: all if they are significant, and else what chance does not explain. */
  credit: number;
  /** By camera: what its focal length is multiplied by. */
  focalFactors: number[];
  measured: T;
}

function withCorrections(survey: Survey, rows: Int32Array, plain: Observations, corrections: Block[]): Observations {
  const inner = new Float64Array(2 * (MOVING_SIZE + 3));
  const evaluate = (index: number, residual: Float64Array, jacobian?: Float64Array): void => {
    plain.evaluate(index, residual, jacobian && inner);
    const row = rows[index];
    const { intrinsics, focalLength } = survey.projectors[survey.camera[row]];
    // At the predicted place: a correction of the measured one would gain by shrinking its noise.
    const u = survey.u[row] + residual[0] - intrinsics[2];
    const v = survey.v[row] + residual[1] - intrinsics[3];
    const square = (u * u + v * v) / (focalLength * focalLength);
    const { values } = corrections[survey.camera[row]];
    const stretch = values[0] + values[4] * square;
    residual[0] += u * stretch + focalLength * values[1] - v * values[3];
    residual[1] += v * stretch + focalLength * values[2] + u * values[3];
    if (!jacobian) return;
    const width = plain.blocksOf(index).reduce((sum, block) => sum + block.size, 0);
    for (let axis = 0, at = 0; axis < 2; axis++, at += TERMS) {
      for (let k = 0; k < width; k++) jacobian[at++] = inner[axis * width + k];
      jacobian[at] = axis === 0 ? u : v;
      jacobian[at + 1 + axis] = focalLength;
      jacobian[at + 3] = axis === 0 ? -v : u;
      jacobian[at + 4] = jacobian[at] * square;
    }
  };
  const blocksOf = (index: number): Block[] => [...plain.blocksOf(index), corrections[survey.camera[rows[index]]]];
  return { count: plain.count, size: 2, blocksOf, evaluate };
}

/**
 * For a solved problem whose one kind of observation is these rows of the survey. `measure` reads the blocks while the
 * cameras are free, and they are put back afterwards. Nothing when the corrections gain no more than chance would.
 */
export function tryFreeCameras<T>(
  survey: Survey,
  rows: Int32Array,
  problem: Problem,
  noise: number,
  measure: () => T,
): CameraTrial<T> | undefined {
  const [plain] = problem.observations;
  const corrections = survey.projectors.map(() => new Block(PRIORS.map(() => 0)));
  const priors = corrections.map((block) =>
    prior(
      block,
      PRIORS.map((sigma) => sigma / noise),
    ),
  );
  const before = residualLengths(plain).reduce((sum, length) => sum + length * length, 0);
  const restore = saveBlocks(problem);
  const { cost } = solve(
    { ...problem, observations: [withCorrections(survey, rows, plain, corrections), ...priors] },
    SHORT_SOLVE,
  );
  const [chiSquared, freedom] = [(before - cost) / noise ** 2, TERMS * corrections.length];
  const significant = Math.sqrt(chiSquared) > Math.sqrt(freedom) + SIGNIFICANT;
  const credit = significant ? 1 : 1 - freedom / chiSquared;
  const focalFactors = corrections.map(({ values }) => 1 + values[0]);
  const trial =
    chiSquared > freedom
      ? { share: 1 - cost / before, significant, credit, focalFactors, measured: measure() }
      : undefined;
  restore();
  return trial;
}
