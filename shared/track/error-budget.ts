// A filter averages noise away, but not a diode or a station that is out of place. What those do to the pose is the
// covariance of a least-squares fit to one sweep of each plane, with those errors in place of the noise.
import { Station } from '../lighthouse/station.js';
import { choleskyFactor } from '../math/cholesky.js';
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

  /** With the information L L', a freedom's variance is the squared length of its column of the inverse of L. */
  solve(): void {
    const l: Reals = this.information;
    if (!choleskyFactor(l, 6)) return;
    this.positionVariance = 0;
    this.turnVariance = 0;
    for (let first: Int = 0; first < 6; first++) {
      for (let i: Int = first; i < 6; i++) {
        let entry: Real = i === first ? 1 : 0;
        for (let k: Int = first; k < i; k++) entry -= l[i * 6 + k] * this.column[k];
        entry /= l[i * 7];
        this.column[i] = entry;
        if (first < 3) this.positionVariance += entry * entry;
        else this.turnVariance += entry * entry;
      }
    }
  }
}
