import { rayFromAngles } from '../../shared/lighthouse/ray.js';
import { Station } from '../../shared/lighthouse/station.js';
import { Int, int, Reals, reals } from '../../shared/math/numeric.js';

/** What `solveKnownCase` gives in double precision, and how far float32 may be from that. */
export const KNOWN_ANSWER_VERSION_1: Int = 698409;
export const KNOWN_ANSWER_VERSION_2: Int = 572221;
export const KNOWN_TOLERANCE: Int = 2;

/** Turns two angles into a ray through a station's calibration, which takes all of the core's trigonometry. */
export function solveKnownCase(version: Int): Int {
  const station: Station = new Station();
  const ray: Reals = reals(3);
  station.version = version;
  station.calibrated = true;
  station.first.tilt = 0.0625;
  station.first.gibMag = 0.03125;
  station.second.curve = 0.125;
  rayFromAngles(ray, station, 0.25, 0.5, station.up);
  return int((ray[1] - ray[0]) * 1e6);
}
