// The adjustment that finds the rig's shape, and how sure it is.

import { NoAnswerError } from '../../errors.js';
import { evenlyChosen } from '../../math/evenly-chosen.js';
import { Random } from '../../math/random.js';
import { rms } from '../../math/statistics.js';
import { MILLIMETRE } from '../../math/units.js';
import { add, distance, scale, type Vector } from '../../math/vector.js';
import { fitPoints } from '../../solve/fit-points.js';
import { jackknife } from '../../solve/verdict/parts.js';
import type { Spread } from '../imu/spread.js';
import { type Adjustment, adjust, fitsOnParts } from '../lighthouse/adjustment.js';
import { deviationsOf } from '../lighthouse/deviations.js';
import { diodePositions, isFlat, rigRadius } from '../lighthouse/rig-shape.js';
import { mismatchError } from '../lighthouse/start.js';
import type { Walk } from '../lighthouse/walk.js';

export interface Shape extends Adjustment {
  /** In the frame and size of the rough rig. */
  found: Vector[];
}

/** How well a hand-built board is known beforehand. */
const ROUGH_TOLERANCE = 3 * MILLIMETRE;
const SETTLED = 0.05 * MILLIMETRE;
const MOST_PASSES = 4;
/** The search for a start tries this many shapes, each on this many moments. */
const TRIALS = 8;
const TRIAL_MOMENTS = 40;
/** How far their diodes stray, as a share of the rig's radius. */
const TRIAL_SHARE = 0.06;
/** A rig that moves by this share of its radius is another one, or has its diodes in another order. */
const WORST_CHANGE_SHARE = 0.3;

/**
 * The chosen diodes, moved as one to lie nearest to their places in `reference`, and scaled to it as well unless a
 * `factor` is given.
 */
export function shapeLike(
  { diodes }: { diodes: { values: number[] }[] },
  sensors: number[],
  reference: Vector[],
  factor?: number,
): Vector[] {
  const solved = sensors.map((sensor) => scale(diodes[sensor].values as Vector, factor ?? 1));
  const fit = fitPoints(
    solved,
    sensors.map((sensor) => reference[sensor]),
    { freeScale: factor === undefined },
  );
  return solved.map(fit.apply);
}

const changeFrom = (a: Vector[], b: Vector[]): number => rms(a.map((position, i) => distance(position, b[i])));

/** A rough rig mistakes many views for their mirror images, so each better rig starts again from the views. */
function settle(walk: Walk, first: Vector[], onProgress?: (message: string) => void): Shape {
  const rough = diodePositions(walk.rig);
  for (let pass = 1, start = first; ; pass++) {
    const rig = { sensors: walk.rig.sensors.map((sensor, i) => ({ ...sensor, position: start[i] })) };
    const adjustment = adjust(
      { ...walk, rig },
      {
        tolerance: ROUGH_TOLERANCE,
        fewestStations: 1,

        onProgress: (message) => onProgress?.(`pass ${pass}: ${message}`),
      },
    );
    const found = shapeLike(adjustment.model, [...rough.keys()], rough);
    const change = changeFrom(found, rough);
    if (change > WORST_CHANGE_SHARE * rigRadius(walk.rig)) throw mismatchError(change);
    if (changeFrom(found, start) < SETTLED || pass === MOST_PASSES) return { ...adjustment, found };
    start = found;
  }
}

/**
 * To one station, a warped board can look more like the drawn one in its mirrored poses than in its true ones, and
 * then settles on a wrong shape that fits a few times worse. So shapes all around the drawn one are tried.
 */
function bestStart(walk: Walk, onProgress?: (message: string) => void): Vector[] {
  const rough = diodePositions(walk.rig);
  const sample = { ...walk, moments: evenlyChosen(walk.moments, TRIAL_MOMENTS) };
  const random = new Random(1);
  let best = { found: rough, noise: Infinity };
  for (let trial = 0; trial < TRIALS; trial++) {
    onProgress?.(`trying shape ${trial + 1} of ${TRIALS}`);
    const start = rough.map((position) =>
      add(position, random.normalVector(trial === 0 ? 0 : TRIAL_SHARE * rigRadius(walk.rig))),
    );
    try {
      const { found, noise, linked } = settle(sample, start);
      // A second station tells the mirrored poses apart.
      if (linked.length > 1) return found;
      if (noise.own < best.noise) best = { found, noise: noise.own };
    } catch (error) {
      if (!(error instanceof NoAnswerError)) throw error;
    }
  }
  return best.found;
}

export function solveShape(walk: Walk, onProgress?: (message: string) => void): Shape {
  return settle(walk, isFlat(walk.rig) ? bestStart(walk, onProgress) : diodePositions(walk.rig), onProgress);
}

/**
 * For any chosen diodes, how unsure each one is, with place, turn and size fitted to those alone: the root of its
 * summed variances, from the noise alone and from fits on parts of the walk.
 */
export function shapeDeviations(shape: Shape): (sensors: number[]) => Spread {
  const { model, problem, found } = shape;
  const deviations = deviationsOf(problem, model.diodes);
  const parts = fitsOnParts(shape, () => model.diodes.map(({ values }) => ({ values: values.slice() })));
  return (sensors) => {
    const formal = deviations(() => shapeLike(model, sensors, found).flat());
    const spread = jackknife(parts.map((diodes) => shapeLike({ diodes }, sensors, found).flat()));
    const ofDiode = (sigmas: number[], i: number): number => Math.hypot(...sigmas.slice(3 * i, 3 * i + 3));
    return sensors.map((_, i) => ({ formal: ofDiode(formal, i), spread: ofDiode(spread, i) }));
  };
}

/** How much larger the adjustment's rig is than the rough one. Its loose tolerance lets the two differ by per cents. */
export function sizeOf({ model, found }: Shape, sensors: number[]): number {
  const solved = sensors.map((sensor) => model.diodes[sensor].values as Vector);
  return fitPoints(
    sensors.map((sensor) => found[sensor]),
    solved,
    { freeScale: true },
  ).scale;
}
