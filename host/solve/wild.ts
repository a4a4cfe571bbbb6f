import { robustSigma } from './robust-noise.js';

export { OUTLIER_SIGMAS as WILD, outlierLimit as wildLimit } from './robust-noise.js';
export const noiseOf = (lengths: ArrayLike<number>): number => robustSigma(lengths, 2);
