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
  /** How many there were before any was rejected. */
  offeredSweeps: number;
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

/**
 * The noise is measured after each round, and kept within these bounds for the next. The lower ones let a start that
 * is degrees off come in without losing its frames. The upper ones make the stations' planes meet: a large shared
 * noise lets them drift apart, and so confirms itself.
 */
const ROUNDS: { steps: number; leastOwn: number; shared: [least: number, most: number] }[] = [
  { steps: 6, leastOwn: 5e-4, shared: [3e-2, 3e-2] },
  { steps: 6, leastOwn: 1.6e-4, shared: [4e-3, 4e-3] },
  { steps: 6, leastOwn: 5e-5, shared: [5e-4, 5e-4] },
  { steps: 6, leastOwn: 0, shared: [6e-5, 5e-4] },
  { steps: 20, leastOwn: 0, shared: [0, Infinity] },
];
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
  const offeredSweeps = model.frames.reduce((sum, { moment }) => sum + moment.sweeps.length, 0);
  const priors = model.diodes.map((diode) => prior(diode, [tolerance, tolerance, tolerance]));
  priors.push(prior(model.curveError, [CURVE_SIGMA]));
  let measured: Noise = { own: 0, shared: 0 };
  for (let round = 0; ; round++) {
    onProgress?.(`adjusting ${model.frames.length} moments, round ${round + 1} of ${ROUNDS.length}`);
    const {
      steps,
      leastOwn,
      shared: [least, most],
    } = ROUNDS[round];
    const noise = { own: Math.max(measured.own, leastOwn), shared: Math.min(Math.max(measured.shared, least), most) };
    const sweeps = chooseSweeps(model, noise);
    const problem = {
      observations: [...sweepObservations(model, sweeps, noise), velocityPriors(model.frames), ...priors],
      frames: model.frames.map(({ block }) => block),
    };
    solve(problem, { maxIterations: steps, tolerance: 1e-5 });
    if (round === ROUNDS.length - 1) return { ...start, sweeps, noise, problem, offeredSweeps };
    measured = estimateNoise(model, sweeps);
  }
}
