// The size of normal noise from the median of its errors, which outliers hardly move.
import { median } from '../math/statistics.js';

/** The median length of one, two and three independent normal errors of standard deviation 1. */
export const MEDIAN_LENGTH = { 1: 0.6745, 2: Math.sqrt(2 * Math.LN2), 3: 1.538 };
/** Where an image error becomes an outlier. One good sighting in 270,000 is longer. */
export const OUTLIER_SIGMAS = 5;

/** Of one coordinate, from the errors' lengths. `absorbed` is the fit's parameters over its measured numbers. */
export const robustSigma = (lengths: ArrayLike<number>, dimensions: 1 | 2 | 3, absorbed = 0): number =>
  median(lengths) / MEDIAN_LENGTH[dimensions] / Math.sqrt(1 - absorbed);

/** For image errors. A frame that is blurred as a whole is judged by its own noise, and any other by the usual. */
export const outlierLimit = (lengths: ArrayLike<number>, usualNoise: number): number =>
  OUTLIER_SIGMAS * Math.max(usualNoise, robustSigma(lengths, 2));
