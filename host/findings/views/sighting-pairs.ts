import { choleskyFactor, choleskySolve } from '../../../shared/math/cholesky.js';
import { perpendicularTo } from '../../math/directions.js';
import { type Pose, positionOf, transformPoint } from '../../math/pose.js';
import { centroid, cross, distance, dot, norm, subtract, unit, type Vector, vectorOf } from '../../math/vector.js';
import type { RigDescription } from '../../model/tracking.js';

/** Where one station sees the rig. */
export interface Sighting {
  t: number;
  slot: number;
  stationFromRig: Pose;
  /** Those that saw both planes. */
  diodes: number[];
}

/** Two sightings of one instant. */
export interface Pair {
  t: number;
  slots: number[];
  /** The rig's centre in each station's frame. */
  centres: Vector[];
  /** L of the covariance L L' of the gap between the two, row by row. */
  factor: Float64Array;
  /** That gap in metres, without what the ranges may be off by, and the whole of it in standard deviations. */
  miss: number;
  misfit: number;
}

// Standard deviations in sound rooms. A sighting's errors come from the optics and do not average out.
const DIRECTION_SIGMA = 4e-4;
const RANGE_SHARE_SIGMA = 0.003;
/** Of each diode's place as a station sees it: a part in metres, and an angle. */
const PLACE_SIGMA = 1.5e-4;
const ANGLE_SIGMA = 3e-5;
export const OUTLIER_SIGMAS = 4;

const rigCentre = ({ sensors }: RigDescription): Vector => centroid(sensors.map(({ position }) => position));

export const rigSpan = (rig: RigDescription): number =>
  2 * Math.max(...rig.sensors.map(({ position }) => distance(position, rigCentre(rig))));

export const slotsOf = (pairs: readonly Pair[]): number[] => [...new Set(pairs.flatMap(({ slots }) => slots))];

/** The x of L x = gap. */
export function whitened(l: Float64Array, gap: Vector): Vector {
  const x = gap[0] / l[0];
  const y = (gap[1] - l[3] * x) / l[4];
  return [x, y, (gap[2] - l[6] * x - l[7] * y) / l[8]];
}

/** As a share of the range. It is several times worse when a flat rig is seen obliquely across its short side. */
function rangeSigma({ sensors }: RigDescription, { stationFromRig, diodes }: Sighting, centre: Vector): number {
  // The normal matrix of the pose, from each diode's two directions across its ray.
  const normal = new Float64Array(36);
  for (const diode of diodes) {
    const point = transformPoint(stationFromRig, sensors[diode].position);
    const sideways = perpendicularTo(point);
    for (const way of [sideways, cross(unit(point), sideways)]) {
      const row = [...way, ...cross(subtract(point, centre), way)];
      for (let at = 0; at < 36; at++) normal[at] += row[at % 6] * row[Math.floor(at / 6)];
    }
  }
  if (!choleskyFactor(normal, 6)) return 1;
  const solved = Float64Array.of(...unit(centre), 0, 0, 0);
  choleskySolve(normal, 6, solved);
  const gain = Math.sqrt(dot(vectorOf(solved), unit(centre))) / norm(centre);
  return Math.hypot(RANGE_SHARE_SIGMA, gain * Math.hypot(PLACE_SIGMA, ANGLE_SIGMA * norm(centre)));
}

/** Of the sightings of one instant. */
export function pairsOf(worldFromStations: Pose[], rig: RigDescription, seen: readonly Sighting[]): Pair[] {
  const centre = rigCentre(rig);
  const pairOf = (sightings: Sighting[]): Pair => {
    const slots = sightings.map(({ slot }) => slot);
    const centres = sightings.map(({ stationFromRig }) => transformPoint(stationFromRig, centre));
    const places = slots.map((slot, at) => transformPoint(worldFromStations[slot], centres[at]));
    const rays = slots.map((slot, at) => subtract(places[at], positionOf(worldFromStations[slot])));
    const factor = new Float64Array(9);
    for (const [side, ray] of rays.entries()) {
      const along = rangeSigma(rig, sightings[side], centres[side]) ** 2;
      factor.forEach((_, at) => {
        factor[at] +=
          along * ray[at % 3] * ray[Math.floor(at / 3)] + (at % 4 ? 0 : dot(ray, ray) * DIRECTION_SIGMA ** 2);
      });
    }
    choleskyFactor(factor, 3);
    const gap = subtract(places[0], places[1]);
    const across = Math.abs(dot(gap, unit(cross(rays[0], rays[1])))) || 0;
    const rangeSlack = OUTLIER_SIGMAS * Math.hypot(...[0, 3, 4, 6, 7, 8].map((at) => factor[at]));
    const miss = Math.max(across, norm(gap) - rangeSlack);
    return { t: sightings[0].t, slots, centres, factor, miss, misfit: norm(whitened(factor, gap)) };
  };
  return seen.flatMap((second, at) => seen.slice(0, at).map((first) => pairOf([first, second])));
}
