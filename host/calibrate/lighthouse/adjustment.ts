// Least squares over stations, diodes and frames, in rounds that each choose the hits and measure the noise anew.
import { NoAnswerError } from '../../errors.js';
import { type Problem, prior } from '../../solve/least-squares/problem.js';
import { solve } from '../../solve/least-squares/solve.js';
import { chooseHits } from './hit-choice.js';
import { estimateNoise, type Noise } from './noise.js';
import { sweepObservations, velocityPriors } from './residuals.js';
import type { ChosenSweep, SceneModel } from './scene-model.js';
import { type Start, startFrom } from './start.js';
import type { Walk } from './walk.js';

export interface Adjustment extends Start {
  sweeps: ChosenSweep[];
  noise: Noise;
  /** Solved, with residuals in standard deviations. */
  problem: Problem;
}

export interface AdjustmentOptions {
  /** The standard deviation of each diode coordinate about the rig file's. It is all that sets the scale. */
  tolerance: number;
  /** Moments that fewer stations saw are left out, unless there are no more stations. */
  fewestStations: number;
  onProgress?(message: string): void;
}

/** Wide enough for a start that is several degrees and centimetres off. */
const FIRST_NOISE: Noise = { own: 5e-4, shared: 3e-2 };
/** The noise may fall by this factor a round, so that frames that lag behind are not cut off. */
const FASTEST_FALL = { own: 3, shared: 8 };
const STEPS_BY_ROUND = [6, 6, 6, 6, 20];
/** The other published model has no curve in version 2, and the opposite one in version 1. */
const CURVE_SIGMA = 1;
/** A frame needs more hits than its pose has parameters. */
const FEWEST_HITS = 8;

/** Also drops the frames that have too few true hits. */
function chooseSweeps(model: SceneModel, noise: Noise): ChosenSweep[] {
  const chosen = model.frames
    .map((frame) => chooseHits(model, frame, noise))
    .filter((sweeps) => sweeps.reduce((sum, { hits }) => sum + hits.length, 0) >= FEWEST_HITS);
  if (chosen.length === 0) {
    throw new NoAnswerError(
      'no moment of the recording has enough hits that agree. Run `pharos doctor` on it to see why.',
    );
  }
  model.frames = chosen.map(([{ frame }]) => frame);
  return chosen.flat();
}

export function adjust(walk: Walk, { tolerance, fewestStations, onProgress }: AdjustmentOptions): Adjustment {
  onProgress?.(`finding the rig in ${walk.moments.length} moments`);
  const start = startFrom(walk);
  const { model } = start;
  const fewest = Math.min(start.linked.length, fewestStations);
  model.frames = model.frames.filter(
    ({ moment }) => new Set(moment.sweeps.map(({ station }) => station)).size >= fewest,
  );
  const priors = model.diodes.map((diode) => prior(diode, [tolerance, tolerance, tolerance]));
  priors.push(prior(model.curveError, [CURVE_SIGMA]));
  let noise = FIRST_NOISE;
  for (let round = 0; ; round++) {
    onProgress?.(`adjusting ${model.frames.length} moments, round ${round + 1} of ${STEPS_BY_ROUND.length}`);
    const sweeps = chooseSweeps(model, noise);
    const problem = {
      observations: [...sweepObservations(model, sweeps, noise), velocityPriors(model.frames), ...priors],
      frames: model.frames.map(({ block }) => block),
    };
    solve(problem, { maxIterations: STEPS_BY_ROUND[round], tolerance: 1e-5 });
    if (round === STEPS_BY_ROUND.length - 1) return { ...start, sweeps, noise, problem };
    const { own, shared } = estimateNoise(model, sweeps);
    noise = {
      own: Math.max(own, noise.own / FASTEST_FALL.own),
      shared: Math.max(shared, noise.shared / FASTEST_FALL.shared),
    };
  }
}
