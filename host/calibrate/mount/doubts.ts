import type { MountCalibration } from '../../model/mount.js';
import { MOST_ROUNDS } from './alternation.js';
import { LEAST_JUDGED_PAIRS, sensorRange } from './noise.js';

/** Of the sensor's range. */
const SUSPECT_RESIDUAL_SHARE = 0.1;
const SUSPECT_OUTLIER_SHARE = 0.2;
const SUSPECT_RESIDUAL_FACTOR = 3;

/** What speaks against a result. `overClosedForm` is its usual residual over that of the closed form. */
export function doubtsAbout(
  { pairs, outliers, inliers, sigma, history }: Omit<MountCalibration, 'warnings'>,
  overClosedForm: number,
): string[] {
  const enough = pairs.length >= LEAST_JUDGED_PAIRS;
  return [
    !enough && `${pairs.length} pairs are too few to show outliers or the true uncertainty. Record 20 or more.`,
    outliers.length > SUSPECT_OUTLIER_SHARE * pairs.length &&
      `${outliers.length} of ${pairs.length} pairs are outliers. Check that the mount and the sensor did not slip.`,
    inliers.rmsTranslation > SUSPECT_RESIDUAL_SHARE * sensorRange(pairs) &&
      'the positions hardly fit. Check that both trackers use the same unit of length.',
    enough &&
      Math.max(...sigma.position) > 2 * inliers.rmsTranslation &&
      "the mount's position is less certain than a single reading. Rotate the head further, about all three axes.",
    overClosedForm > SUSPECT_RESIDUAL_FACTOR &&
      'the result fits far worse than the closed form: outliers or the guess misled the alternation. Use least squares.',
    history[history.length - 1].round >= MOST_ROUNDS &&
      `the alternation had not settled after ${MOST_ROUNDS} rounds. Use least squares.`,
  ].filter((doubt) => doubt !== false);
}
