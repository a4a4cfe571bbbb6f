import { median } from '../../math/statistics.js';

/** A step this many times the median one is a dropout. */
const DROPOUT_STEPS = 3.5;
const STEPS_JUDGED = 2000;

/** The indices of the usable samples in order of time. Of those that share a time, the first is kept. */
export function timeOrder(t: ArrayLike<number>, isUsable: (index: number) => boolean): number[] {
  const indices: number[] = [];
  let rising = true;
  for (let i = 0; i < t.length; i++) {
    if (!Number.isFinite(t[i]) || !isUsable(i)) continue;
    rising &&= indices.length === 0 || t[i] > t[indices[indices.length - 1]];
    indices.push(i);
  }
  if (rising) return indices;
  return indices.sort((a, b) => t[a] - t[b]).filter((index, i) => i === 0 || t[index] > t[indices[i - 1]]);
}

/** The longest step between rising times that is not a dropout. */
export function longestUsualStep(t: readonly number[]): number {
  const stride = Math.ceil(t.length / STEPS_JUDGED);
  const steps = Array.from(
    { length: Math.floor((t.length - 1) / stride) },
    (_, i) => t[i * stride + 1] - t[i * stride],
  );
  return DROPOUT_STEPS * median(steps);
}
