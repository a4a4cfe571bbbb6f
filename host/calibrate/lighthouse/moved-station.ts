// A station that is bumped splits a walk in two, and each part fits its own geometry and not the other's.
import { NoAnswerError } from '../../errors.js';
import { evenlyChosen } from '../../math/evenly-chosen.js';
import { compose, invert, type Pose, positionOf, rotationOf, transformPoint } from '../../math/pose.js';
import { angleBetween } from '../../math/quaternion.js';
import { mean, median, rms } from '../../math/statistics.js';
import { add, distance, type Vector, vectorOf } from '../../math/vector.js';
import { solve } from '../../solve/least-squares/solve.js';
import { findStep } from '../../solve/verdict/residuals.js';
import { doubtful, FailedVerdictError, failed, type Reason } from '../../solve/verdict/verdict.js';
import { type Adjustment, beginAdjustment, refine } from './adjustment.js';
import { chooseHits } from './hit-choice.js';
import { least } from './placement.js';
import { sweepObservations, velocityPriors } from './residuals.js';
import type { Frame, SceneModel } from './scene-model.js';
import { showAngle, showLength } from './show.js';
import { stationName, type Walk } from './walk.js';

interface Move {
  time: number;
  /** Which, when and how far, as the start of a sentence. */
  evidence: string;
}

/** Enough for a geometry that tells a bump. */
const FIT_FRAMES = 80;
/** The frames on each side of a move that show it. */
const WINDOW = 6;
/** Real light leaves this much in a sweep however well the geometry fits, in radians. */
const LEAST_MISFIT = 1e-4;
/**
 * Each side's geometry must fit its own frames this many times better than the other's does, both overall and next to
 * the move. Real walks with no move reached 1.2.
 */
const CLEAR_RATIO = 2;
/** Wide enough to keep the hits of a station that is degrees off. */
const WIDE = 3e-2;
/** A station that was bumped sways for a moment. */
const SETTLING_SECONDS = 0.5;

/** The geometry of some of the frames, and how well it explains each of all. */
function fitOn(whole: Adjustment, start: SceneModel, frames: Frame[]): { model: SceneModel; misfits: number[] } {
  const fitted = start.copy(evenlyChosen(frames, FIT_FRAMES));
  const { own } = refine(fitted, { ...whole.options, onProgress: undefined }).noise;
  const model = fitted.copy(start.frames);
  for (const block of [...model.stations, ...model.diodes, model.curveError]) block.hold();
  const sweeps = model.frames.map((frame) => chooseHits(model, frame, { own, shared: WIDE }));
  const observations = sweepObservations(model, sweeps.flat(), { own, shared: 10 * own });
  const problem = {
    observations: [...observations.map((kind) => ({ ...kind, loss: undefined })), velocityPriors(model.frames)],
    frames: model.frames.map(({ block }) => block),
  };
  solve(problem, { maxIterations: 6, tolerance: 1e-3 });
  const misfitOf = (chosen: (typeof sweeps)[number]): number =>
    new Set(chosen.map(({ sweep }) => sweep.station)).size < 2
      ? WIDE
      : Math.hypot(rms(chosen.map((sweep) => mean(model.residualsOf(sweep)))), LEAST_MISFIT);
  return { model, misfits: sweeps.map(misfitOf) };
}

/** Where the rig would be at `time`, had it kept its velocity. */
function carriedOn({ moment, block }: Frame, time: number): Vector {
  return add(positionOf(block.pose), vectorOf(block.extras), time - moment.time);
}

/**
 * The light tells only how stations stand to each other. So each in turn is supposed to be the one that moved: the
 * right one leaves the others in place and the rig's path unbroken, and a bump turns a station more than it shifts it.
 */
function blame(linked: number[], before: SceneModel, after: SceneModel, index: number, time: number) {
  const [then, now] = [carriedOn(before.frames[index - 1], time), carriedOn(after.frames[index], time)];
  const beforeFromAfterBy = (station: number): Pose =>
    compose(before.stations[station].pose, invert(after.stations[station].pose));
  const suspects = linked.map((station) => {
    const others = linked.filter((other) => other !== station).map(beforeFromAfterBy);
    const [old, moved] = [before.stations[station].pose, compose(others[0], after.stations[station].pose)];
    const shift = distance(positionOf(old), positionOf(moved));
    const jump = Math.max(...others.map((pose) => distance(transformPoint(pose, now), then)));
    return { station, shift, turn: angleBetween(rotationOf(old), rotationOf(moved)), cost: shift + jump };
  });
  const best = least(suspects, ({ cost }) => cost);
  return { ...best, stations: suspects.filter(({ cost }) => cost <= 1.5 * best.cost).map(({ station }) => station) };
}

function search(walk: Walk, whole: Adjustment): Move | undefined {
  // The adjustment has dropped the very frames that disagree with it.
  const { model: start } = beginAdjustment(walk, whole.options);
  const { frames } = start;
  const quarter = Math.ceil(frames.length / 4);
  if (quarter < WINDOW) return undefined;
  const stepUnder = (some: Frame[]) => findStep({ values: fitOn(whole, start, some).misfits.map(Math.log), size: 1 });
  const steps = [stepUnder(frames.slice(0, quarter)), stepUnder(frames.slice(-quarter))].filter((step) => !!step);
  for (const rough of new Set(steps.sort((a, b) => b.share - a.share).map(({ index }) => index))) {
    if (Math.min(rough, frames.length - rough) < WINDOW) continue;
    const [before, after] = [frames.slice(0, rough), frames.slice(rough)].map((some) => fitOn(whole, start, some));
    // Above 0, a frame prefers the geometry from after the move.
    const votes = frames.map((_, i) => Math.log(before.misfits[i] / after.misfits[i]));
    const index = findStep({ values: votes.map(Math.tanh), size: 1 })?.index ?? 0;
    const [early, late] = [votes.slice(0, index).map((vote) => -vote), votes.slice(index)];
    const margins = [early, late, early.slice(-2 * WINDOW), late.slice(0, 2 * WINDOW)].map(median);
    if (!(Math.min(...margins) > Math.log(CLEAR_RATIO))) continue;
    const time = (frames[index - 1].moment.time + frames[index].moment.time) / 2;
    const { stations, shift, turn } = blame(whole.linked, before.model, after.model, index, time);
    const names = stations.map((station) => stationName(walk.stations[station])).join(' or ');
    const evidence = `station ${names} moved at ${time.toFixed(1)} s, by about ${showAngle(turn)} and ${showLength(shift)}`;
    return { time, evidence };
  }
  return undefined;
}

/** Looks only where the adjustment fits worse than the diodes' own noise explains. */
function findMove(walk: Walk, whole: Adjustment): Move | undefined {
  const { linked, noise, sweeps, offeredSweeps, model } = whole;
  const left = rms(sweeps.map((sweep) => mean(model.residualsOf(sweep))));
  // With no factory calibration, every part of the room has a geometry of its own.
  if (linked.length < 2 || linked.some((station) => !walk.stations[station].calibration)) return undefined;
  if (left < Math.max(noise.own, LEAST_MISFIT) && sweeps.length > 0.98 * offeredSweeps) return undefined;
  whole.options.onProgress?.('checking that no station moved');
  try {
    return search(walk, whole);
  } catch (error) {
    // A part of the walk that has no geometry of its own says nothing about a move.
    if (error instanceof NoAnswerError) return undefined;
    throw error;
  }
}

/** Fits the walk since the last time that a station moved, with a doubt for each move. */
export function sinceLastMove<Fit extends Adjustment>(
  walk: Walk,
  fitOf: (walk: Walk) => Fit,
): { fit: Fit; moves: Reason[] } {
  const fit = fitOf(walk);
  const move = findMove(walk, fit);
  if (!move) return { fit, moves: [] };
  const remedy = 'Fix the station firmly, and record again.';
  try {
    const moments = walk.moments.filter(({ time }) => time > move.time + SETTLING_SECONDS);
    const later = sinceLastMove({ ...walk, moments }, fitOf);
    if (later.fit.linked.length < fit.linked.length) throw new NoAnswerError('a station is missing.');
    const doubt = doubtful('moved-station', `${move.evidence}, so the walk until then is left out. ${remedy}`);
    return { fit: later.fit, moves: [doubt, ...later.moves] };
  } catch (error) {
    if (!(error instanceof NoAnswerError)) throw error;
    const message = `${move.evidence}, and the walk after that gives no geometry. ${remedy}`;
    throw new FailedVerdictError([failed('moved-station', message)]);
  }
}
