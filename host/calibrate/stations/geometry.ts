// The adjustment that places the stations, and how sure it is.
import { NoAnswerError } from '../../errors.js';
import { compose, invert, positionOf, rotationOf } from '../../math/pose.js';
import { conjugate, multiply, toRotationVector } from '../../math/quaternion.js';
import { MILLIMETRE } from '../../math/units.js';
import { centroid, subtract, type Vector } from '../../math/vector.js';
import { fitPoints } from '../../solve/fit-points.js';
import { principalAxes } from '../../solve/principal-axes.js';
import { jackknife } from '../../solve/verdict/parts.js';
import { type Adjustment, adjust, fitsOnParts } from '../lighthouse/adjustment.js';
import { deviationsOf } from '../lighthouse/deviations.js';
import { diodePositions, isFlat, rigRadius } from '../lighthouse/rig-shape.js';
import { baselineOf, scaledPose } from '../lighthouse/scale.js';
import { mismatchError } from '../lighthouse/start.js';
import type { Walk } from '../lighthouse/walk.js';
import { alignStations } from './world-frame.js';

export interface Geometry extends Adjustment {
  /** The standard deviation of a diode coordinate about the rig file's, as the fitted shape suggests. */
  shapeError: number;
}

export interface Deviations {
  /** For each linked station: the root of the summed variances, after the rigid fit of `alignStations`. */
  stations: { position: number; rotation: number }[];
  baseline: number;
}

/** A machine-assembled board, as the light sees it: this matches the 0.2 to 0.7 % by which real decks missed the scale. */
export const DIODE_TOLERANCE = 0.15 * MILLIMETRE;
/** A shape that is wrong by this share of its radius is another rig. */
const WORST_SHAPE_SHARE = 0.15;
/** A flat rig must range this far, as a standard deviation, before its mirrored poses part from the true ones. */
const LEAST_SPREAD = 0.03;

export const rigPositions = ({ model }: Adjustment): Vector[] =>
  model.frames.map(({ block }) => positionOf(block.pose));

function adjustWithin(walk: Walk, tolerance: number, onProgress?: (message: string) => void): Geometry {
  // A moment that one station alone saw says nothing of the others.
  const adjustment = adjust(walk, { tolerance, fewestStations: 2, onProgress });
  const { model } = adjustment;
  if (isFlat(walk.rig) && principalAxes(rigPositions(adjustment)).spreads[0] < LEAST_SPREAD) {
    throw new NoAnswerError(
      'the motion is too poor: the rig stayed in one place, where a flat rig cannot tell a station from its mirror ' +
        'image. Carry it around the room, high and low, in sight of the stations.',
    );
  }
  const count = model.diodes.length;
  const shape = fitPoints(
    model.diodes.map(({ values }) => values as Vector),
    diodePositions(walk.rig),
    { freeScale: true },
  );
  return { ...adjustment, shapeError: shape.rms * Math.sqrt(count / (3 * count - 7)) };
}

/** The diodes may move a little too: a rig that is not quite as drawn would otherwise bend the geometry. */
export function solveGeometry(walk: Walk, onProgress?: (message: string) => void): Geometry {
  const first = adjustWithin(walk, DIODE_TOLERANCE, onProgress);
  const geometry = first.shapeError > 3 * DIODE_TOLERANCE ? adjustWithin(walk, first.shapeError, onProgress) : first;
  if (geometry.shapeError > WORST_SHAPE_SHARE * rigRadius(walk.rig)) {
    throw mismatchError(geometry.shapeError);
  }
  return geometry;
}

/** By the noise alone, and by fits on parts of the walk. With `fixedScale`, the stations' leave the scale out. */
export function stationDeviations(geometry: Geometry, fixedScale: boolean): { formal: Deviations; spread: Deviations } {
  const blocks = geometry.linked.map((station) => geometry.model.stations[station]);
  const solved = blocks.map(({ pose }) => pose);
  const middle = centroid(rigPositions(geometry));
  const measure = (): number[] => {
    const factor = fixedScale ? baselineOf(solved) / baselineOf(blocks.map(({ pose }) => pose)) : 1;
    const poses = blocks.map(({ pose }) => scaledPose(pose, factor));
    const movedFromSolved = alignStations(solved, poses, middle);
    const errors = poses.flatMap((pose, i) => {
      const aligned = compose(invert(movedFromSolved), pose);
      const turn = toRotationVector(multiply(rotationOf(aligned), conjugate(rotationOf(solved[i]))));
      return [...subtract(positionOf(aligned), positionOf(solved[i])), ...turn];
    });
    return [...errors, baselineOf(poses) / factor];
  };
  const named = (sigmas: number[]): Deviations => {
    const lengthAt = (first: number): number => Math.hypot(...sigmas.slice(first, first + 3));
    return {
      stations: blocks.map((_, i) => ({ position: lengthAt(6 * i), rotation: lengthAt(6 * i + 3) })),
      baseline: sigmas[sigmas.length - 1],
    };
  };
  return {
    formal: named(deviationsOf(geometry.problem, blocks)(measure)),
    spread: named(jackknife(fitsOnParts(geometry, measure))),
  };
}
