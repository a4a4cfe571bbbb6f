import { Int, Real } from '../math/numeric.js';

/** The longest flash lasts 135 us, and the shortest darkness between two flashes about 260 us. */
export const LONGEST_PULSE: Real = 170e-6;

export interface PulseSink {
  /** `start` is a 32-bit count of ticks that wraps, and `width` is in the same ticks. */
  onPulse(sensor: Int, start: Int, width: Int): void;
}
