// How sure the camera is of each part of its image: the standard deviation of where a given ray falls. An error that
// amounts to turning the whole camera, as most of the centre's does, is left out, since any pose takes it up.
import { Matrix, solve } from 'ml-matrix';
import { evenlyChosen } from '../../math/evenly-chosen.js';
import { quantile } from '../../math/statistics.js';
import { cross } from '../../math/vector.js';
import type { ImageCoverage, ImageSize } from '../../model/camera-calibration.js';
import { Triple } from '../../solve/resection/projector.js';
import { type CornerModel, lensSlopes } from './corner-model.js';

const SAMPLED_CORNERS = 200;
const CELLS_ACROSS = 32;
/** In focal lengths: how near to its start a point of the image must come back through its ray. */
const ROUND_TRIP = 1e-6;

/** Without a size, the image is taken to lie evenly about the camera's centre, and to hold every corner. */
function borderOf({ corners, camera }: CornerModel, size?: ImageSize): ImageCoverage['border'] {
  if (size) return { left: 0, top: 0, right: size[0], bottom: size[1] };
  const [[left, right], [top, bottom]] = (['u', 'v'] as const).map((axis) => {
    const [places, centre] = [corners.map((corner) => corner[axis]), axis === 'u' ? camera.cx : camera.cy];
    const low = Math.min(0, quantile(places, 0));
    return [low, Math.max(2 * centre - low, quantile(places, 1))];
  });
  return { left, top, right, bottom };
}

/** For u and for v: what moves the image of a ray. */
interface Effects {
  /** Each of the intrinsics, and last the step to the other model. */
  lens: number[][];
  turn: number[][];
}

/** Undefined beyond the fold of the lens model, where no ray falls. */
function effectsAt(u: number, v: number, { projector }: CornerModel, other?: CornerModel): Effects | undefined {
  const ray = projector.direction(u, v);
  const point = new Triple(...ray);
  const returns =
    projector.project(point, true) && Math.hypot(projector.u - u, projector.v - v) < ROUND_TRIP * projector.focalLength;
  if (!returns) return undefined;
  const apart = other?.projector.project(point) ? [other.projector.u - u, other.projector.v - v] : [0, 0];
  return {
    lens: lensSlopes(projector).map((slopes, axis) => [...slopes, apart[axis]]),
    turn: [projector.uSlope, projector.vSlope].map(({ x, y, z }) => cross(ray, [x, y, z])),
  };
}

/** `covariance` is that of the intrinsics. Where `other` is given, its difference counts as a further error. */
export function coverageOf(
  model: CornerModel,
  covariance: number[],
  other?: CornerModel,
  size?: ImageSize,
): ImageCoverage {
  const border = borderOf(model, size);
  const [width, height] = [border.right - border.left, border.bottom - border.top];
  const [columns, rows] = [width, height].map((side) => Math.ceil((CELLS_ACROSS * side) / Math.max(width, height)));
  const seen = evenlyChosen(model.corners, SAMPLED_CORNERS).flatMap(({ u, v }) => effectsAt(u, v, model, other) ?? []);
  const asTurn =
    seen.length > 1 &&
    solve(
      seen.flatMap(({ turn }) => turn),
      seen.flatMap(({ lens }) => lens),
      true,
    );
  const sigmaAt = (u: number, v: number): number => {
    const effects = effectsAt(u, v, model, other);
    if (!effects || !asTurn) return Number.NaN;
    const rest = new Matrix(effects.lens).sub(new Matrix(effects.turn).mmul(asTurn)).to2DArray();
    const count = model.lens.size;
    const varianceOf = (slopes: number[]): number =>
      covariance.reduce(
        (sum, entry, at) => sum + entry * slopes[Math.floor(at / count)] * slopes[at % count],
        slopes[count] ** 2,
      );
    return Math.sqrt(varianceOf(rest[0]) + varianceOf(rest[1]));
  };
  const sigmas = Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) =>
      sigmaAt(border.left + ((column + 0.5) * width) / columns, border.top + ((row + 0.5) * height) / rows),
    ),
  );
  return { border, borderGiven: !!size, sigmas };
}
