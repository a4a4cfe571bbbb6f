// The angle at which a station's laser plane crosses a point, with the factory calibration of libsurvive's model.
import { asin, atan2, cos, Int, max, min, PI, Real, Reals, sin, sqrt } from '../math/numeric.js';
import { setVector } from '../math/vector.js';
import { SweepCalibration } from './calibration.js';
import { Station } from './station.js';
import { isVersion2 } from './version.js';

/** `point` is in the station's frame. `gradient` receives the angle's derivative by it, and may be the same array. */
export function sweepAngle(station: Station, axis: Int, point: Reals, gradient: Reals): Real {
  if (isVersion2(station)) return tiltedPlaneAngle(station.calibration(axis), axis, point, gradient);
  return rotorAngle(station.calibration(axis), axis, point, gradient);
}

/** Keeps a point outside the laser's fan from giving a NaN. */
function clampSine(sine: Real): Real {
  return max(min(sine, 0.999), -0.999);
}

/**
 * Version 1. With d the depth, u the coordinate along the sweep and w the one along the rotor's axle:
 *   a = atan2(u, d) - phase - asin(tilt w / hypot(u, d));  angle = a + gibMag sin(a + gibPhase) + curve atan2(w, d)^2
 */
function rotorAngle(c: SweepCalibration, axis: Int, point: Reals, gradient: Reals): Real {
  const d: Real = -point[2];
  const u: Real = axis === 0 ? -point[0] : point[1];
  const w: Real = axis === 0 ? point[1] : point[0];
  const radius2: Real = u * u + d * d;
  let angle: Real = atan2(u, d) - c.phase;
  let byU: Real = d / radius2;
  let byD: Real = -u / radius2;
  let byW: Real = 0;
  if (c.tilt !== 0) {
    const slope: Real = c.tilt / sqrt(radius2);
    const sine: Real = clampSine(slope * w);
    const cosine: Real = sqrt(-sine * sine + 1);
    angle -= asin(sine);
    byU += (sine * u) / (radius2 * cosine);
    byD += (sine * d) / (radius2 * cosine);
    byW = -slope / cosine;
  }
  if (c.gibMag !== 0) {
    const gain: Real = c.gibMag * cos(angle + c.gibPhase) + 1;
    angle += c.gibMag * sin(angle + c.gibPhase);
    byU *= gain;
    byD *= gain;
    byW *= gain;
  }
  if (c.curve !== 0) {
    const across: Real = atan2(w, d);
    const bend: Real = (c.curve * across * 2) / (w * w + d * d);
    angle += c.curve * across * across;
    byW += bend * d;
    byD -= bend * w;
  }
  if (axis === 0) setVector(gradient, -byU, byW, -byD);
  else setVector(gradient, byW, byU, -byD);
  return angle;
}

// The shape of the lens's bend, f(e), by power of e.
const F2: Real = 7.6069798e-3;
const F3: Real = 5.3685255e-6;
const F4: Real = 2.8679863e-3;
const F5: Real = -8.0108022e-6;

/**
 * Version 2. With T = tilt +- 30 degrees, b = atan2(-z, x), s = tan(T) y / hypot(x, z), e = asin(y / (|p| cos T)):
 *   k = curve + ogeeMag sin(b - asin s + ogeePhase);  g = b - asin(s + k f(e) / (cos T - k f'(e) sin T))
 *   angle = g + gibMag sin(g + gibPhase) - phase - pi / 2
 * Everything depends on the bearing b and on the rise h = y / hypot(x, z), so the derivatives go through those two.
 */
function tiltedPlaneAngle(c: SweepCalibration, axis: Int, point: Reals, gradient: Reals): Real {
  const x: Real = point[0];
  const z: Real = point[2];
  const radius2: Real = x * x + z * z;
  const radius: Real = sqrt(radius2);
  const rise: Real = point[1] / radius;
  const bearing: Real = atan2(-x, -z) + PI / 2;
  const tilt: Real = axis === 0 ? c.tilt + PI / 6 : c.tilt - PI / 6;
  const cosTilt: Real = cos(tilt);
  const sinTilt: Real = sin(tilt);
  const tanTilt: Real = sinTilt / cosTilt;
  const s: Real = clampSine(tanTilt * rise);

  const secant2: Real = rise * rise + 1;
  const secant: Real = sqrt(secant2);
  const sinE: Real = clampSine(rise / (secant * cosTilt));
  const e: Real = asin(sinE);
  const f: Real = (((F5 * e + F4) * e + F3) * e + F2) * e * e;
  const f1: Real = (((F5 * 5 * e + F4 * 4) * e + F3 * 3) * e + F2 * 2) * e;
  const f2: Real = ((F5 * 20 * e + F4 * 12) * e + F3 * 6) * e + F2 * 2;
  const ogee: Real = bearing - asin(s) + c.ogeePhase;
  const k: Real = c.curve + c.ogeeMag * sin(ogee);
  const divisor: Real = cosTilt - k * f1 * sinTilt;
  const sine: Real = clampSine(s + (k * f) / divisor);
  const g: Real = bearing - asin(sine);

  const bendByBearing: Real = (f * cosTilt * c.ogeeMag * cos(ogee)) / (divisor * divisor);
  const bendByE: Real = (k * (f1 * divisor + k * f * f2 * sinTilt)) / (divisor * divisor);
  const sineByRise: Real =
    tanTilt -
    (bendByBearing * tanTilt) / sqrt(-s * s + 1) +
    bendByE / (secant2 * secant * cosTilt * sqrt(-sinE * sinE + 1));
  const cosine: Real = sqrt(-sine * sine + 1);
  const gain: Real = c.gibMag * cos(g + c.gibPhase) + 1;
  const byBearing: Real = gain - (gain * bendByBearing) / cosine;
  const byRise: Real = (-gain * sineByRise) / cosine;
  setVector(
    gradient,
    (byBearing * z - byRise * rise * x) / radius2,
    byRise / radius,
    (-byBearing * x - byRise * rise * z) / radius2,
  );
  return g + c.gibMag * sin(g + c.gibPhase) - c.phase - PI / 2;
}
