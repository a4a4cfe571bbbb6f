// A filter averages noise away, but not a diode or a station that is out of place. What those do to the pose is the
// covariance of a least-squares fit to one sweep of each plane, with those errors in place of the noise.
import { Station } from '../lighthouse/station.js';
import { choleskyFactor, choleskySolve } from '../math/cholesky.js';
import { Int, Real, Reals, real, reals } from '../math/numeric.js';
import { clear } from '../math/vector.js';
import { CALIBRATION_ERROR, PLACED_STATION_ERROR, UNCALIBRATED_ERROR } from './tuning.js';

/** The variance of the angle by which a station's planes are off. */
export function stationError(station: Station): Real {
  if (!station.calibrated) return UNCALIBRATED_ERROR * UNCALIBRATED_ERROR;
  return station.placed ? PLACED_STATION_ERROR * PLACED_STATION_ERROR : CALIBRATION_ERROR * CALIBRATION_ERROR;
}

export class ErrorBudget {
  /** Traces of that covariance, as of the latest `solve`. */
  positionVariance: Real = 0;
  turnVariance: Real = 0;
  /** The lower triangle of the information matrix. */
  private readonly information: Reals = reals(36);
  private readonly column: Reals = reals(6);

  /** Where the light tells nothing of a freedom, its error is taken to have these variances. */
  begin(positionVariance: Real, turnVariance: Real): void {
    clear(this.information);
    for (let i: Int = 0; i < 6; i++) this.information[i * 7] = real(1) / (i < 3 ? positionVariance : turnVariance);
  }

  /** A measurement whose lasting error has this variance. */
  add(jacobian: Reals, variance: Real): void {
    for (let i: Int = 0; i < 6; i++) {
      const weighted: Real = jacobian[i] / variance;
      for (let j: Int = 0; j <= i; j++) this.information[i * 6 + j] += weighted * jacobian[j];
    }
  }

  /** A freedom's variance is its own entry in the inverse of the information matrix. */
  solve(): void {
    if (!choleskyFactor(this.information, 6)) return;
    this.positionVariance = 0;
    this.turnVariance = 0;
    for (let i: Int = 0; i < 6; i++) {
      clear(this.column);
      this.column[i] = 1;
      choleskySolve(this.information, 6, this.column);
      if (i < 3) this.positionVariance += this.column[i];
      else this.turnVariance += this.column[i];
    }
  }
}
