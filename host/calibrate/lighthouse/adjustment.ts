// Least squares over stations, diodes and frames, in rounds that each choose the hits and measure the noise anew.
import { NoAnswerError } from '../../errors.js';
import type { Block } from '../../solve/least-squares/blocks.js';
import { type Observations, type Problem, prior } from '../../solve/least-squares/problem.js';
import { solve } from '../../solve/least-squares/solve.js';
import { fitsWithoutParts, stretchOf } from '../../solve/verdict/parts.js';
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
  options: AdjustmentOptions;
}

export interface AdjustmentOptions {
  /** The standard deviation of each diode coordinate about the rig file's. It is all that sets the scale. */
  tolerance: number;
  /** Moments that fewer stations saw are left out, unless there are no more stations. */
  fewestStations: number;
  /** Holds the stations where the walk's stations file has them, if there is one. */
  keepPlaces?: boolean;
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
const PARTS = 4;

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

/** The first guess, with the frames that will be used. */
export function beginAdjustment(walk: Walk, { fewestStations, keepPlaces }: AdjustmentOptions): Start {
  const start = startFrom(walk, keepPlaces);
  const fewest = Math.min(start.linked.length, fewestStations);
  start.model.frames = start.model.frames.filter(
    ({ moment }) => new Set(moment.sweeps.map(({ station }) => station)).size >= fewest,
  );
  return start;
}

/** Moves the model's blocks in place. */
export function refine(
  model: SceneModel,
  { tolerance, onProgress }: AdjustmentOptions,
): Pick<Adjustment, 'sweeps' | 'noise' | 'problem'> {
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
    if (round === ROUNDS.length - 1) return { sweeps, noise, problem };
    measured = estimateNoise(model, sweeps);
  }
}

export function adjust(walk: Walk, options: AdjustmentOptions): Adjustment {
  options.onProgress?.(`finding the rig in ${walk.moments.length} moments`);
  const start = beginAdjustment(walk, options);
  const offeredSweeps = start.model.frames.reduce((sum, { moment }) => sum + moment.sweeps.length, 0);
  return { ...start, ...refine(start.model, options), offeredSweeps, options };
}

/** What `measure` reads from the blocks after each of several fits, which each leave one stretch of the walk out. */
export function fitsOnParts<T>({ model, problem }: Adjustment, measure: () => T): T[] {
  const partOfFrame = new Map<Block, number>(
    model.frames.map(({ block }, index) => [block, stretchOf(index, model.frames.length, PARTS)]),
  );
  const partOf = (kind: Observations, index: number): number => partOfFrame.get(kind.blocksOf(index)[0]) ?? -1;
  return fitsWithoutParts(problem, { count: PARTS, partOf }, measure, { maxIterations: 2 });
}
