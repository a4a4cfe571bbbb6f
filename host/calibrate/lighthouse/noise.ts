// The errors of one sweep are of two kinds. Each hit has its own. All share another, which is often far larger: what
// the factory calibration misses, rotor jitter, a late time stamp, the rig's acceleration.
import { mean } from '../../math/statistics.js';
import { robustSigma } from '../../solve/robust-noise.js';
import type { ChosenSweep, Frame, SceneModel } from './scene-model.js';

/** Standard deviations of an angle. */
export interface Noise {
  own: number;
  shared: number;
}

/** Rounding to one tick at 48 MHz leaves 2.3 microradians. */
const LEAST_NOISE = 3e-6;
/** The degrees of freedom that a frame takes from its sweeps' means, and again from the differences within them. */
const ABSORBED = 6;
/** A frame's own noise is drawn towards the recording's as if by this many more residuals. */
const PRIOR_FREEDOM = 4;

/** Measures the noise from medians, and sets each frame's `roughness`. */
export function estimateNoise(model: SceneModel, sweeps: ChosenSweep[]): Noise {
  const means: number[] = [];
  const differences: number[] = [];
  const sums = new Map<Frame, { squares: number; freedom: number }>();
  for (const sweep of sweeps) {
    const residuals = model.residualsOf(sweep);
    const [size, centre] = [residuals.length, mean(residuals)];
    const sum = sums.get(sweep.frame) ?? { squares: 0, freedom: 0 };
    sums.set(sweep.frame, sum);
    means.push(Math.abs(centre));
    sum.freedom += size - 1;
    for (const residual of size > 1 ? residuals : []) {
      sum.squares += (residual - centre) ** 2;
      differences.push(Math.abs(residual - centre) * Math.sqrt(size / (size - 1)));
    }
  }
  const sigmaOf = (sizes: number[], freedom: number): number =>
    robustSigma(sizes, 1, Math.min((ABSORBED * sums.size) / freedom, 0.9));
  const freedom = [...sums.values()].reduce((total, sum) => total + sum.freedom, 0);
  const own = Math.max(sigmaOf(differences, freedom), LEAST_NOISE);
  for (const [frame, { squares, freedom }] of sums) {
    frame.roughness = (squares / own ** 2 + PRIOR_FREEDOM) / (Math.max(freedom - ABSORBED, 0) + PRIOR_FREEDOM);
  }
  const sharedVariance = sigmaOf(means, means.length) ** 2 - own ** 2 / (1 + freedom / means.length);
  return { own, shared: Math.sqrt(Math.max(sharedVariance, LEAST_NOISE ** 2)) };
}
