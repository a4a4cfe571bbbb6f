// The light tells only how the stations stand to each other. This chooses the origin and the axes.
import { angleBetweenDirections, turnBetween } from '../../math/directions.js';
import { compose, invert, makePose, type Pose, positionOf, rotationOf, transformPoint } from '../../math/pose.js';
import { fromRotationVector, multiply, rotate } from '../../math/quaternion.js';
import { median, rms } from '../../math/statistics.js';
import { DEGREE } from '../../math/units.js';
import { centroid, distance, unit, type Vector } from '../../math/vector.js';
import type { StationDescription } from '../../model/tracking.js';
import { fitPoints } from '../../solve/fit-points.js';
import { least } from '../lighthouse/placement.js';
import { stationName } from '../lighthouse/walk.js';

export interface SolvedStation {
  /** As the recording and the old stations file have it. */
  description: StationDescription;
  /** In the frame in which the adjustment ran. */
  fitFromStation: Pose;
}

export interface WorldChoice {
  worldFromFit: Pose;
  /** What set the axes: the old file, the stations' tilt readings, or the rig's first pose. */
  source: 'file' | 'tilt' | 'rig';
  warnings: string[];
}

const UP: Vector = [0, 0, 1];
/** Of the way up that a station broadcasts. Real pairs of stations agreed within 2.2 degrees. */
export const TILT_SIGMA = 2 * DEGREE;
const TILT_DISAGREEMENT = 3 * TILT_SIGMA;
/** Old places that disagree by more than this are not both right. */
const GROSS_DISAGREEMENT = 0.5;
/** Nor is one that disagrees this many times as much as most do. */
const OUTLIER_FACTOR = 3;
const NEGLIGIBLE_DISAGREEMENT = 1e-3;

/** A station, the middle of the walk, and a point to either side of the line between them. */
function landmarks(fitFromStation: Pose, middle: Vector): Vector[] {
  const [x, y, z] = transformPoint(invert(fitFromStation), middle);
  const aside: Vector[] = [
    [x + 1, y, z],
    [x - 1, y, z],
    [x, y + 1, z],
    [x, y - 1, z],
  ];
  return [positionOf(fitFromStation), ...aside.map((point) => transformPoint(fitFromStation, point))];
}

/** The rigid motion that brings the stations, and the space that they light, nearest to where `targets` put them. */
export function alignStations(poses: Pose[], targets: Pose[], middle: Vector): Pose {
  const from = poses.map((pose) => landmarks(pose, middle));
  const to = from.map((points, i) =>
    points.map((point) => transformPoint(compose(targets[i], invert(poses[i])), point)),
  );
  return fitPoints(from.flat(), to.flat()).pose;
}

/** Leaves out of the fit a station that has plainly moved. Between two, the tilt readings tell which. */
function keepFrame(stations: SolvedStation[], middle: Vector): WorldChoice | undefined {
  const known = stations.flatMap(({ description, fitFromStation }) => {
    const { worldFromStation: old, up } = description;
    if (!old) return [];
    const lean = up ? angleBetweenDirections(rotate(rotationOf(old), up), UP) : 0;
    return { description, fitFromStation, old, lean, worldFromFit: compose(old, invert(fitFromStation)) };
  });
  if (known.length === 0) return undefined;
  const points = known.flatMap(({ fitFromStation }) => landmarks(fitFromStation, middle));
  const gapsFrom = (a: Pose): number[] =>
    known.map(({ worldFromFit }) =>
      rms(points.map((p) => distance(transformPoint(a, p), transformPoint(worldFromFit, p)))),
    );
  const central = least(known, ({ worldFromFit, lean }) =>
    gapsFrom(worldFromFit).reduce(
      (sum, gap) => sum + Math.min(gap, GROSS_DISAGREEMENT),
      lean * NEGLIGIBLE_DISAGREEMENT,
    ),
  );
  const gaps = gapsFrom(central.worldFromFit);
  const limit = Math.min(GROSS_DISAGREEMENT, OUTLIER_FACTOR * median(gaps) + NEGLIGIBLE_DISAGREEMENT);
  const kept = known.filter((_, i) => gaps[i] <= limit);
  const warnings = known
    .filter((_, i) => gaps[i] > GROSS_DISAGREEMENT)
    .map(
      ({ description }) =>
        `station ${stationName(description)} is far from where the old file had it, so the origin and axes follow ${kept.map((one) => stationName(one.description)).join(', ')}.`,
    );
  const worldFromFit = alignStations(
    kept.map((one) => one.fitFromStation),
    kept.map((one) => one.old),
    middle,
  );
  return { worldFromFit, source: 'file', warnings };
}

/** The origin is where the rig began, z is up, and x is the way that the rig's x then pointed. */
function newFrame(stations: SolvedStation[], fitFromFirstRig: Pose): WorldChoice {
  const rigFromFit = invert(fitFromFirstRig);
  const ups = stations.flatMap(({ description: { up }, fitFromStation }) =>
    up ? [rotate(rotationOf(compose(rigFromFit, fitFromStation)), unit(up))] : [],
  );
  if (ups.length === 0) {
    const warning = 'no station told its tilt, so z is the z of the rig at the start. Begin with the rig level.';
    return { worldFromFit: rigFromFit, source: 'rig', warnings: [warning] };
  }
  const up = centroid(ups);
  const level = turnBetween(up, UP);
  const [x, y] = rotate(level, [1, 0, 0]);
  const worldFromRig = makePose([0, 0, 0], multiply(fromRotationVector([0, 0, -Math.atan2(y, x)]), level));
  const spread = 2 * Math.max(...ups.map((one) => angleBetweenDirections(one, up)));
  const warning = `the stations' tilt readings differ by ${(spread / DEGREE).toFixed(0)} degrees, so z may not be up. Restart any station that was moved while on.`;
  return {
    worldFromFit: compose(worldFromRig, rigFromFit),
    source: 'tilt',
    warnings: spread > TILT_DISAGREEMENT ? [warning] : [],
  };
}

/** `middle` is the centre of the walk, in the adjustment's frame like `fitFromFirstRig`. */
export function chooseWorld(stations: SolvedStation[], middle: Vector, fitFromFirstRig: Pose): WorldChoice {
  return keepFrame(stations, middle) ?? newFrame(stations, fitFromFirstRig);
}
