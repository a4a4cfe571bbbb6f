// Robust least squares for R S T = M. Lengths and angles are each weighed by their own noise.
import { evenlyChosen } from '../../math/evenly-chosen.js';
import type { Vector } from '../../math/vector.js';
import type { Mount, PosePair } from '../../model/mount.js';
import { cauchy } from '../../solve/least-squares/loss.js';
import { solve } from '../../solve/least-squares/solve.js';
import { LEAST_JUDGED_PAIRS, type NoiseJudge } from './noise.js';
import { MountResiduals, mountRms, type Noise } from './residuals.js';

/** In standard deviations. Six normal errors together are about 2.3 long. */
export const ROBUST_LOSS = cauchy(4);
/** Enough to tell the outliers by. */
const MOST_ROBUST_PAIRS = 2000;
const MOST_ROBUST_ROUNDS = 10;
const MOST_PLAIN_ROUNDS = 30;
/** Rounds end when the noise that they find changes by less than these shares. */
const ROBUST_TOLERANCE = 0.05;
const PLAIN_TOLERANCE = 1e-4;

const change = (a: Noise, b: Noise): number =>
  Math.max(Math.abs(a.translation / b.translation - 1), Math.abs(a.rotation / b.rotation - 1));

export function rmsNoise(pairs: readonly PosePair[], mount: Mount, least: Noise): Noise {
  const { rmsTranslation, rmsRotation } = mountRms(pairs, mount);
  return {
    translation: Math.max(rmsTranslation / Math.sqrt(3), least.translation),
    rotation: Math.max(rmsRotation / Math.sqrt(3), least.rotation),
  };
}

/** Solves, measures the noise that is left, and solves again with it until it stays the same. */
function* reweigh(
  residuals: MountResiduals,
  noiseOf: () => Noise,
  rounds: number,
  tolerance: number,
): Generator<Mount> {
  residuals.noise = noiseOf();
  // A few pairs can be fitted exactly in position, whose weight would then grow without end.
  for (let round = 0; round < (residuals.count < LEAST_JUDGED_PAIRS ? 1 : rounds); round++) {
    solve(residuals.problem, { tolerance: tolerance ** 2 });
    yield residuals.mount;
    const used = residuals.noise;
    residuals.noise = noiseOf();
    if (change(used, residuals.noise) < tolerance) return;
  }
}

/**
 * The estimate after each round. A Cauchy loss first shows which pairs are outliers; the rest then get plain least
 * squares, which wastes none of them.
 */
export function* refineMount(judge: NoiseJudge, start: Mount, undetermined?: Vector): Generator<Mount> {
  const residuals = new MountResiduals(evenlyChosen(judge.pairs, MOST_ROBUST_PAIRS), start);
  residuals.loss = ROBUST_LOSS;
  residuals.undetermined = undetermined;
  yield* reweigh(residuals, () => judge.judge(residuals.mount).noise, MOST_ROBUST_ROUNDS, ROBUST_TOLERANCE);
  const { inliers } = judge.judge(residuals.mount);
  residuals.pairs = inliers;
  residuals.loss = undefined;
  yield* reweigh(residuals, () => rmsNoise(inliers, residuals.mount, judge.least), MOST_PLAIN_ROUNDS, PLAIN_TOLERANCE);
}
