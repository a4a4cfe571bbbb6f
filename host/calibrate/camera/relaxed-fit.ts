// A bent or misprinted target, or a lens term that is left out, moves the result alike in every view, so fits on parts
// of the data cannot show it. Freeing them all in one more fit does.
import { quantile, rms } from '../../math/statistics.js';
import { dot, scale, subtract, type Vector } from '../../math/vector.js';
import { principalAxes } from '../../solve/principal-axes.js';
import { INTRINSICS } from '../../solve/resection/camera.js';
import { CornerModel, type Deformations, LENS_TERMS } from './corner-model.js';
import type { LensFit } from './lens-models.js';

/** A target may be this thick, as a share of its width, and still count as flat. */
export const MOST_THICKNESS = 0.1;
const BENDS = 3;
/** In standard deviations of chi squared. Low, since to count a shift that is chance only overstates the uncertainty. */
const NOTICEABLE = 1;

export interface RelaxedFit extends LensFit {
  /** It fits better than its further unknowns would by chance. */
  matters: boolean;
  /** As shares of the target's width: how far it is from flat, and how far its squares are from square. */
  bend: number;
  stretch: number;
}

/** Three quadratic bends, a stretch and a shear. None for views of different targets that are not in one plane. */
function deformationsOf(points: Vector[]): { deformations: Deformations; width: number } {
  const { centre, axes, spreads } = principalAxes(points);
  const places = points.map((point) => axes.map((axis) => dot(subtract(point, centre), axis)));
  const width =
    2 *
    quantile(
      places.map(([x]) => Math.abs(x)),
      1,
    );
  const deformations = places.map(([x, y]) => [
    ...[x * x, x * y, y * y].map((height) => scale(axes[2], height / width)),
    ...[x, y].map((length) => scale(axes[0], length)),
  ]);
  return { deformations: spreads[2] <= MOST_THICKNESS * spreads[1] ? deformations : [], width };
}

export function relax({ model: given, rms: givenRms }: LensFit, used: readonly number[]): RelaxedFit {
  const { deformations, width } = deformationsOf(given.corners.map(({ position }) => position));
  const model = new CornerModel(given.views, given.model === 'fisheye' ? 'fisheye' : 'full', given.state, deformations);
  model.free([...INTRINSICS.filter((_, i) => !given.lens.held.includes(i)), ...LENS_TERMS[model.model], 'p1', 'p2']);
  for (const [view, { held }] of given.poses.entries()) model.poses[view].hold(held);
  model.fit(used);
  const error = rms(model.errors(used));
  const freed = model.shape.size + given.lens.held.length - model.lens.held.length;
  const chiSquared = 2 * used.length * ((givenRms / error) ** 2 - 1);
  const amounts = model.shape.values;
  const normal = principalAxes(given.corners.map(({ position }) => position)).axes[2];
  const heights = deformations.map((shifts) =>
    shifts.slice(0, BENDS).reduce((sum, shift, i) => sum + amounts[i] * dot(shift, normal), 0),
  );
  return {
    model,
    rms: error,
    matters: chiSquared > freed + NOTICEABLE * Math.sqrt(2 * freed),
    bend: (quantile(heights, 1) - quantile(heights, 0)) / width || 0,
    stretch: Math.hypot(...amounts.slice(BENDS)),
  };
}
