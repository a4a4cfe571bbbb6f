// How much the intrinsics depend on which views were taken.
import { positionOf, rotationOf } from '../../math/pose.js';
import { angleBetween } from '../../math/quaternion.js';
import { distance } from '../../math/vector.js';
import { INTRINSICS } from '../../solve/resection/camera.js';
import { fitsWithoutParts, jackknife, stretchOf } from '../../solve/verdict/parts.js';
import type { CornerModel } from './corner-model.js';

const MOST_PARTS = 10;
/** In radians, and as a share of the range. Views as alike as this have the same errors. */
const ALIKE = 0.01;

export interface ViewSpread {
  /** The standard errors from fits that each leave out some views. */
  sigmas: number[];
  /** How many times each view comes, on average: as a copy, or as a video's frames of a target at rest. */
  repeats: number;
}

/** For each view, the number of its group of alike ones. */
function groupsOf({ poses, views }: CornerModel, used: readonly number[]): Map<number, number> {
  const firsts: number[] = [];
  const isAlike = (a: number, b: number): boolean => {
    const [one, other] = [poses[a].pose, poses[b].pose];
    const range = distance(positionOf(one), views[a][0].position);
    return (
      distance(positionOf(one), positionOf(other)) < ALIKE * range &&
      angleBetween(rotationOf(one), rotationOf(other)) < ALIKE
    );
  };
  return new Map(
    used.map((view) => {
      const group = firsts.findIndex((first) => isAlike(first, view));
      return [view, group < 0 ? firsts.push(view) - 1 : group];
    }),
  );
}

export function spreadOverViews(model: CornerModel, used: readonly number[]): ViewSpread {
  const { lens, viewOf } = model;
  const groupOf = groupsOf(model, [...new Set(used.map((corner) => viewOf[corner]))]);
  const groups = new Set(groupOf.values()).size;
  const repeats = groupOf.size / groups;
  if (groups < 3) return { sigmas: lens.values.map(() => 0), repeats };
  const [count, held] = [Math.min(groups, MOST_PARTS), lens.held];
  // Two views cannot tell the skew.
  if (groups === 3) lens.hold([INTRINSICS.indexOf('skew')]);
  const partOf = (_: unknown, index: number): number => stretchOf(groupOf.get(viewOf[used[index]]) ?? 0, groups, count);
  const sigmas = jackknife(fitsWithoutParts(model.problem(used), { count, partOf }, () => lens.values.slice()));
  lens.held = held;
  return { sigmas: sigmas.map((sigma, i) => (held.includes(i) ? 0 : sigma)), repeats };
}
