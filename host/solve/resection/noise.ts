// What counts as an outlier depends on the noise, which the sightings themselves have to tell.
import { evenlyChosen } from '../../math/evenly-chosen.js';
import { median } from '../../math/statistics.js';
import { OUTLIER_SIGMAS, robustSigma } from '../robust-noise.js';
import { lenient, Resector } from './resector.js';
import type { Survey } from './survey.js';

const SAMPLED_FRAMES = 24;
/** In radians: half a pixel of a webcam. The estimate starts here, and stays near when few sightings check each other. */
const FIRST_GUESS = 1e-3;
/** In radians. It keeps the rounding of exact data from making outliers. */
export const LEAST_NOISE = 1e-6;
const MOST_ROUNDS = 4;

export interface NoiseEstimate {
  /** The usual deviation of an image coordinate. */
  usual: number;
  /** The same from many sightings, and more from few: what is safe for calling a sighting an outlier. */
  cautious: number;
  /** False when no frame fitted, so that both are guesses. */
  measured: boolean;
}

/** The median over a sample of frames of each one's robust estimate. */
export function estimateNoise(survey: Survey): NoiseEstimate {
  const frames = sampleFrames(survey);
  const guess = FIRST_GUESS * survey.focalLength;
  let noise = { usual: guess, cautious: guess, measured: false };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const resector = new Resector(survey, lenient(noise.cautious));
    const fits = frames
      .map((frame) => resector.solve(survey.rowsOf(frame)))
      .flatMap((outcome) => (typeof outcome === 'string' || outcome.fit.noise === 0 ? [] : [outcome.fit]));
    if (fits.length === 0) break;
    const usual = Math.max(median(fits.map(({ errors }) => robustSigma(errors, 2))), LEAST_NOISE * survey.focalLength);
    const spare = fits.reduce((sum, { kept, frame }) => sum + 2 * kept.length - frame.size, 0);
    const before = noise.cautious;
    noise = { usual, cautious: Math.min(usual * smallSampleFactor(spare), Math.max(usual, guess)), measured: true };
    if (noise.cautious > before / 3) break;
  }
  return noise;
}

/** How much wider than OUTLIER_SIGMAS a gate must be when its deviation rests on `spare` numbers: the tail of F(2, spare). */
const smallSampleFactor = (spare: number): number =>
  Math.sqrt(spare * Math.expm1(OUTLIER_SIGMAS ** 2 / spare)) / OUTLIER_SIGMAS;

/** Spread over the recording, from the better half by number of sightings. */
export function sampleFrames({ frameStarts, frameNames }: Survey, most = SAMPLED_FRAMES): number[] {
  const counts = frameNames.map((_, frame) => frameStarts[frame + 1] - frameStarts[frame]);
  const checkable = counts.filter((count) => count > 3);
  const fewest = checkable.length > 2 * SAMPLED_FRAMES ? median(checkable) : 4;
  const frames = counts.flatMap((count, frame) => (count >= fewest ? [frame] : []));
  return evenlyChosen(frames, most);
}
