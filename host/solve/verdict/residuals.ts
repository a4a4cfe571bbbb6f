// What a fit leaves over should be the sensor's noise: no larger than that, and with no structure.
import { median } from '../../math/statistics.js';
import { IndexLists } from '../index-lists.js';
import type { Observations } from '../least-squares/problem.js';
import { doubtful, failed, good, type Reason } from './verdict.js';

export interface NoiseCheck {
  /** The subject of the sentence, such as "the image error". */
  what: string;
  found: number;
  /** The most that a working sensor leaves. Above it the result is doubtful. */
  expected: number;
  /** Above this the fit is no answer. */
  hopeless?: number;
  /** Writes a value with its unit. */
  show(value: number): string;
  remedy: string;
}

export function checkNoise({ what, found, expected, hopeless = Infinity, show, remedy }: NoiseCheck): Reason {
  const start = `${what} is ${show(found)}`;
  if (found <= expected) return good('residual', `${start}, within the ${show(expected)} that noise can explain.`);
  const reason = found <= hopeless ? doubtful : failed;
  return reason('residual', `${start}, but noise explains at most ${show(expected)}. ${remedy}`);
}

/** Residuals of `size` numbers each, one after another. */
export interface Residuals {
  values: ArrayLike<number>;
  size: number;
}

/** At the blocks' present values, before any loss. */
export function residualsOf(observations: Observations): Residuals {
  const { count, size } = observations;
  const [values, residual] = [new Float64Array(count * size), new Float64Array(size)];
  for (let index = 0; index < count; index++) {
    observations.evaluate(index, residual);
    for (let k = 0; k < size; k++) values[index * size + k] = residual[k];
  }
  return { values, size };
}

/** In standard deviations: what chance does not reach, even as the best of many tries. */
const SIGNIFICANT = 5;

/**
 * The share of the residuals' power that the means of their groups explain beyond chance, by an analysis of variance:
 * 0 for noise, and 1 where each group is off as a whole. A group is a stretch of time, a cell of the image, a station
 * or a view, numbered from 0. Leave outliers out.
 */
export function patternShare({ values, size }: Residuals, groupOf: (index: number) => number): number {
  const count = values.length / size;
  const groups: { count: number; sums: Float64Array }[] = [];
  let total = 0;
  for (let index = 0; index < count; index++) {
    const number = groupOf(index);
    groups[number] ??= { count: 0, sums: new Float64Array(size) };
    groups[number].count++;
    for (let k = 0; k < size; k++) {
      groups[number].sums[k] += values[index * size + k];
      total += values[index * size + k] ** 2;
    }
  }
  const filled = groups.filter(Boolean);
  const between = filled.reduce((sum, group) => sum + Math.hypot(...group.sums) ** 2 / group.count, 0);
  const [used, spare] = [filled.length * size, (count - filled.length) * size];
  const noise = Math.max(total - between, 0) / spare;
  // Fisher's z: half the logarithm of F is nearly normal.
  const z = Math.log(between / used / noise) / Math.sqrt(2 / used + 2 / spare);
  return z > SIGNIFICANT ? (between - used * noise) / total : 0;
}

/**
 * Where residuals in order of time jump most, as when something was bumped: the first index after the jump, the change
 * of their mean, and the share of their variance that it explains. Nothing when chance would do as much.
 */
export function findStep({ values, size }: Residuals): { index: number; change: number[]; share: number } | undefined {
  const count = values.length / size;
  const [means, sums] = [new Array<number>(size).fill(0), new Array<number>(size).fill(0)];
  for (let i = 0; i < values.length; i++) means[i % size] += values[i] / count;
  let total = 0;
  for (let i = 0; i < values.length; i++) total += (values[i] - means[i % size]) ** 2;
  let best = { index: 0, change: means, share: 0 };
  for (let index = 1; index < count; index++) {
    for (let k = 0; k < size; k++) sums[k] += values[(index - 1) * size + k] - means[k];
    const weight = count / (index * (count - index));
    const share = (weight * Math.hypot(...sums) ** 2) / total;
    if (share > best.share) best = { index, change: sums.map((sum) => -weight * sum), share };
  }
  const chiSquared = (best.share * size * (count - 2)) / Math.max(1 - best.share, Number.EPSILON);
  return chiSquared > (Math.sqrt(size) + SIGNIFICANT) ** 2 ? best : undefined;
}

/** Fewer errors than this have no median to speak of. */
const FEWEST_IN_GROUP = 8;

/** The group whose median error is largest, and how many times the others' it is. Nothing with one group. */
export function noisiestGroup(
  lengths: ArrayLike<number>,
  groupOf: (index: number) => number,
): { group: number; ratio: number } | undefined {
  const keys = new Int32Array(lengths.length).map((_, index) => groupOf(index));
  const count = keys.reduce((most, key) => Math.max(most, key + 1), 0);
  const members = IndexLists.byKey(keys, count);
  const [worst, ...rest] = Array.from({ length: count }, (_, group) => group)
    .filter((group) => members.at(group).length >= FEWEST_IN_GROUP)
    .map((group) => ({ group, error: median(Float64Array.from(members.at(group), (index) => lengths[index])) }))
    .sort((a, b) => b.error - a.error);
  if (rest.length === 0) return undefined;
  return { group: worst.group, ratio: worst.error / median(rest.map(({ error }) => error)) || 1 };
}
