// Azuma and Ward's way to start from nothing (section 3.5), as a baseline: 120 orientations at one position, each
// refined until one fits.
import { makePose } from '../../../host/math/pose.js';
import { DEGREE } from '../../../host/math/units.js';
import { CEILING, turnOf } from '../../../host/simulate/ceiling/room.js';
import { Fitter } from '../../../host/solve/resection/fitter.js';

const FIVE_FEET_EIGHT = 1.7272;

export const GUESSES = [60, 30, 0, -30, -60].flatMap((omega) =>
  [30, 0, -30].flatMap((alpha) =>
    [0, 45, 90, 135, 180, 225, 270, 315].map((kappa) =>
      makePose(
        [CEILING[0] / 2, CEILING[1] / 2, FIVE_FEET_EIGHT],
        turnOf(omega * DEGREE, alpha * DEGREE, kappa * DEGREE),
      ),
    ),
  ),
);

export function poseFromTable(survey, frame, noise) {
  const [fitter, rows] = [new Fitter(survey, noise), survey.rowsOf(frame)];
  for (const guess of GUESSES) {
    const fit = fitter.follow(guess, rows, false);
    if (fit.kept.length === rows.length && fit.noise < 3 * noise) return fit.frame.pose;
  }
  return undefined;
}
