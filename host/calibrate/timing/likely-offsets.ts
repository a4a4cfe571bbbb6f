// The rough offset between two clocks, of any size, from how much each of two devices on one body moves at each instant.
import { mean } from '../../math/statistics.js';
import { crossCorrelation } from './cross-correlation.js';
import { longestUsualStep } from './samples.js';

/** The grid of the coarse search, in seconds. */
export const ACTIVITY_STEP = 0.04;
const MOST_GRID_POINTS = 2 ** 19;
/** Rows beyond a silence of this many seconds belong to another recording, or have a wrong time. */
const LONGEST_SILENCE = 600;
const TREND_POINTS = 50;
const MOST_PEAKS = 3;
/** A peak of the correlation that reaches this share of the highest is tried too. */
const RIVAL_SHARE = 0.7;

/** A measure of motion that no choice of frame changes, such as the rate of turn, at rising times. */
export interface Activity {
  t: number[];
  value: number[];
}

/** The first and last index of the most samples that follow each other with no long silence. */
function mainRun(t: readonly number[]): [first: number, last: number] {
  let best: [number, number] = [0, 0];
  for (let first = 0, last = 1; last < t.length; last++) {
    if (t[last] - t[last - 1] > LONGEST_SILENCE) first = last;
    if (last - first > best[1] - best[0]) best = [first, last];
  }
  return best;
}

/** NaN in the gaps. */
function onGrid({ t, value }: Activity): { start: number; values: Float64Array } {
  const [first, last] = mainRun(t);
  const longestStep = longestUsualStep(t);
  const count = Math.min(Math.ceil((t[last] - t[first]) / ACTIVITY_STEP), MOST_GRID_POINTS);
  let i = first;
  const values = new Float64Array(count).map((_, point) => {
    const now = t[first] + point * ACTIVITY_STEP;
    while (t[i + 1] < now) i++;
    const step = t[i + 1] - t[i];
    return step > longestStep ? Number.NaN : value[i] + ((value[i + 1] - value[i]) * (now - t[i])) / step;
  });
  return { start: t[first], values };
}

/** Departures from the local mean, squashed to below 1, so that neither a glitch nor the liveliest stretch decides. */
function detail(values: Float64Array): Float64Array {
  const departures = values.map((value, i) => {
    let [sum, count] = [0, 0];
    for (let k = Math.max(0, i - TREND_POINTS / 2); k <= i + TREND_POINTS / 2 && k < values.length; k++) {
      if (Number.isNaN(values[k])) continue;
      sum += values[k];
      count++;
    }
    return value - sum / count || 0;
  });
  const usual = mean(departures.map(Math.abs));
  return departures.map((departure) => departure / (Math.abs(departure) + usual) || 0);
}

/** The offsets at which the two activities agree best, and the smallest at which they agree well. */
export function likelyOffsets(a: Activity, b: Activity): number[] {
  if (a.t.length < 2 || b.t.length < 2) return [];
  const [first, second] = [onGrid(a), onGrid(b)];
  if (first.values.length === 0 || second.values.length === 0) return [];
  const scores = crossCorrelation(detail(first.values), detail(second.values));
  const least = RIVAL_SHARE * scores.reduce((highest, score) => Math.max(highest, score), 0);
  const peaks = [...scores.keys()]
    .filter((i) => scores[i] > least && scores[i] > scores[i - 1] && scores[i] >= scores[i + 1])
    .sort((i, k) => scores[k] - scores[i])
    .map((i) => first.start - second.start + (i + 1 - second.values.length) * ACTIVITY_STEP);
  return [...peaks.slice(0, MOST_PEAKS), ...peaks.toSorted((x, y) => Math.abs(x) - Math.abs(y)).slice(0, 1)];
}
