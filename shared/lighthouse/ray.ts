import { cos, Int, Real, Reals, sin, tan } from '../math/numeric.js';
import { normalize, setVector } from '../math/vector.js';
import { Station } from './station.js';
import { sweepAngle } from './sweep-model.js';
import { isVersion2 } from './version.js';

const COT_30_DEGREES: Real = 1.7320508075688772;
/** Each round leaves a few hundredths of the error with version 1, and about a tenth with version 2. */
const CORRECTION_ROUNDS: Int = 6;

function idealRay(out: Reals, station: Station, first: Real, second: Real): void {
  const bearing: Real = (first + second) * 0.5;
  if (isVersion2(station)) setVector(out, -sin(bearing), sin(second - bearing) * COT_30_DEGREES, -cos(bearing));
  else setVector(out, -tan(first), tan(second), -1);
}

/** The unit direction, in the station's frame, in which its two planes give these angles. `scratch` holds three. */
export function rayFromAngles(out: Reals, station: Station, first: Real, second: Real, scratch: Reals): void {
  let idealFirst: Real = first;
  let idealSecond: Real = second;
  idealRay(out, station, first, second);
  for (let round: Int = 0; station.calibrated && round < CORRECTION_ROUNDS; round++) {
    idealFirst += first - sweepAngle(station, 0, out, scratch);
    idealSecond += second - sweepAngle(station, 1, out, scratch);
    idealRay(out, station, idealFirst, idealSecond);
  }
  normalize(out);
}
