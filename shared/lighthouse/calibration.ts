import { Real } from '../math/numeric.js';

/** The factory calibration of one laser plane, as the station broadcasts it. All zero is an ideal plane. */
export class SweepCalibration {
  phase: Real = 0;
  tilt: Real = 0;
  curve: Real = 0;
  gibPhase: Real = 0;
  gibMag: Real = 0;
  ogeePhase: Real = 0;
  ogeeMag: Real = 0;

  copyFrom(other: SweepCalibration): void {
    this.phase = other.phase;
    this.tilt = other.tilt;
    this.curve = other.curve;
    this.gibPhase = other.gibPhase;
    this.gibMag = other.gibMag;
    this.ogeePhase = other.ogeePhase;
    this.ogeeMag = other.ogeeMag;
  }
}
