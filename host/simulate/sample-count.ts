import { InputError } from '../errors.js';

/** These simulations are held in memory. This is nearly three hours at 200 Hz. */
const MOST_SAMPLES = 2_000_000;

/** Rounds a count of samples, and refuses one that is too large. */
export function sampleCount(count: number): number {
  if (count <= MOST_SAMPLES) return Math.round(count);
  throw new InputError(`a simulated stream holds at most ${MOST_SAMPLES} samples, not ${count}. Ask for fewer.`);
}
