// When an image error is too large to be noise. Its two parts are taken as normal, each with the deviation `noise`.
import { median } from '../math/statistics.js';

/** In deviations. One good sighting in 270,000 is longer. */
export const WILD = 5;

/** The median length is sqrt(2 ln 2) deviations. */
export const noiseOf = (lengths: ArrayLike<number>): number => median(lengths) / Math.sqrt(2 * Math.LN2);

/** A frame that is blurred as a whole is judged by its own noise, and any other by the usual. */
export const wildLimit = (lengths: ArrayLike<number>, usualNoise: number): number =>
  WILD * Math.max(usualNoise, noiseOf(lengths));
