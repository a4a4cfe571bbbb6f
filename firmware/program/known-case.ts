import { rayFromAngles } from '../../shared/lighthouse/ray.js';
import { Station } from '../../shared/lighthouse/station.js';
import { Int, int, Reals, reals } from '../../shared/math/numeric.js';

/** What the known case gives in double precision, and how far float32 may be from that. */
export const KNOWN_ANSWER_VERSION_1: Int = 698409;
export const KNOWN_ANSWER_VERSION_2: Int = 572221;
export const KNOWN_TOLERANCE: Int = 2;

/** Turns two angles into a ray through a station's calibration, which takes all of the core's trigonometry. */
export class KnownCase {
  private readonly station: Station = new Station();
  private readonly ray: Reals = reals(3);

  constructor(version: Int) {
    this.station.version = version;
    this.station.calibrated = true;
    this.station.first.tilt = 0.0625;
    this.station.first.gibMag = 0.03125;
    this.station.second.curve = 0.125;
  }

  solve(): Int {
    rayFromAngles(this.ray, this.station, 0.25, 0.5, this.station.up);
    return int((this.ray[1] - this.ray[0]) * 1e6);
  }
}
