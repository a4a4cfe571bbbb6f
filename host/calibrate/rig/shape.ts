// The adjustment that finds the rig's shape, and how sure it is.

import { rms } from '../../math/statistics.js';
import { MILLIMETRE } from '../../math/units.js';
import { distance, scale, type Vector } from '../../math/vector.js';
import { fitPoints } from '../../solve/fit-points.js';
import { type Adjustment, adjust } from '../lighthouse/adjustment.js';
import { deviationsOf } from '../lighthouse/deviations.js';
import { diodePositions, rigRadius } from '../lighthouse/rig-shape.js';
import type { SceneModel } from '../lighthouse/scene-model.js';
import { mismatchError } from '../lighthouse/start.js';
import type { Walk } from '../lighthouse/walk.js';

export interface Shape extends Adjustment {
  /** The rig that the last adjustment started from. */
  start: Vector[];
}

/** How well a hand-built board is known beforehand. */
const ROUGH_TOLERANCE = 3 * MILLIMETRE;
const SETTLED = 0.05 * MILLIMETRE;
const MOST_STARTS = 5;
/** A rig that moves by this share of its radius is another one, or has its diodes in another order. */
const WORST_CHANGE_SHARE = 0.3;

/**
 * The chosen diodes, moved as one to lie nearest to their places in `reference`, and scaled to it as well unless a
 * `factor` is given.
 */
export function shapeLike({ diodes }: SceneModel, sensors: number[], reference: Vector[], factor?: number): Vector[] {
  const solved = sensors.map((sensor) => scale(diodes[sensor].values as Vector, factor ?? 1));
  const fit = fitPoints(
    solved,
    sensors.map((sensor) => reference[sensor]),
    { freeScale: factor === undefined },
  );
  return solved.map(fit.apply);
}

/** A rough rig mistakes many views for their mirror images, so each better rig starts again from the views. */
export function solveShape(walk: Walk, onProgress?: (message: string) => void): Shape {
  const rough = diodePositions(walk.rig);
  const changeFrom = (a: Vector[], b: Vector[]): number => rms(a.map((position, i) => distance(position, b[i])));
  for (let pass = 1, start = rough; ; pass++) {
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
    if (changeFrom(found, start) < SETTLED || pass === MOST_STARTS) return { ...adjustment, start };
    start = found;
  }
}

/** For any chosen diodes, the root of each one's summed variances, with place, turn and size fitted to those alone. */
export function shapeDeviations({ model, problem, start }: Shape): (sensors: number[]) => number[] {
  const deviations = deviationsOf(problem, model.diodes);
  return (sensors) => {
    const sigmas = deviations(() => shapeLike(model, sensors, start).flat());
    return sensors.map((_, i) => Math.hypot(...sigmas.slice(3 * i, 3 * i + 3)));
  };
}
