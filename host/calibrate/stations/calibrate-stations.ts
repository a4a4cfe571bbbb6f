import { NoAnswerError } from '../../errors.js';
import { compose, type Pose, positionOf, rotationOf, type TimedPose } from '../../math/pose.js';
import { angleBetween } from '../../math/quaternion.js';
import { rms } from '../../math/statistics.js';
import { DEGREE, MILLIMETRE } from '../../math/units.js';
import { centroid, distance, scale } from '../../math/vector.js';
import type { StationDescription } from '../../model/tracking.js';
import { type FitSummary, judgeFit, type Residual, residualsIn, summarizeFit } from '../lighthouse/fit-quality.js';
import { baselineOf, leanToOldBaseline, scaledPose, scaleToBaseline } from '../lighthouse/scale.js';
import { type CalibrationOptions, stationName, type Walk } from '../lighthouse/walk.js';
import { type Deviations, type Geometry, rigPositions, solveGeometry, stationDeviations } from './geometry.js';
import { mergeStations } from './merge-stations.js';
import { chooseWorld, type WorldChoice } from './world-frame.js';

export interface StationEstimate {
  key: number;
  id?: string;
  worldFromStation: Pose;
  /** Root mean square errors to expect, given that the frame is only a choice. */
  sigmaPosition: number;
  sigmaRotation: number;
  /** From the old stations file. */
  moved?: number;
  turned?: number;
  hits: number;
  rms: number;
}

export interface StationsSummary extends FitSummary {
  stations: StationEstimate[];
  /** Between the first two of `stations`. */
  baseline?: number;
  sigmaBaseline?: number;
  scaleFrom: 'diodes' | 'baseline';
  frameFrom: WorldChoice['source'];
  warnings: string[];
}

export interface StationsCalibration {
  /** For a stations file: those placed now, and those of the old file that were not. */
  stations: StationDescription[];
  summary: StationsSummary;
  /** `worldFromRig` in the moments that were used. */
  path: TimedPose[];
  residuals: Residual[];
}

const WORST_SIGMA_ROTATION = 1 * DEGREE;
const WORST_SIGMA_POSITION = 0.1;
/** The deck, beside header pins that shade it, showed up to 0.3 mm. */
const NOTABLE_SHAPE_ERROR = 0.5 * MILLIMETRE;

function checkLinks({ stations, known }: Walk, { linked, apart }: Geometry): string[] {
  const names = (indices: number[]): string => indices.map((index) => stationName(stations[index])).join(', ');
  const remedy = 'Carry the rig where its diodes see both at once.';
  if (linked.length === 1 && apart.length > 0) {
    throw new NoAnswerError(`station ${names(apart)} was never seen together with ${names(linked)}. ${remedy}`);
  }
  if (linked.length === 1 && known.filter((station) => station.worldFromStation).length > 1) {
    throw new NoAnswerError(`only station ${names(linked)} was seen, and geometry takes two. ${remedy}`);
  }
  return [...stations.keys()]
    .filter((station) => !linked.includes(station))
    .map(
      (station) => `station ${names([station])} was too seldom seen together with the others, and is not calibrated.`,
    );
}

function checkDeviations({ stations }: Walk, { linked }: Geometry, deviations: Deviations): void {
  for (const [i, { position, rotation }] of deviations.stations.entries()) {
    if (position <= WORST_SIGMA_POSITION && rotation <= WORST_SIGMA_ROTATION) continue;
    throw new NoAnswerError(
      `the motion is too poor to place station ${stationName(stations[linked[i]])}: it is uncertain by ` +
        `${(position / MILLIMETRE).toFixed(0)} mm and ${(rotation / DEGREE).toFixed(1)} degrees. Carry the rig around ` +
        'more of the room, high and low, where it sees that station and another.',
    );
  }
}

function untapedScale({ stations }: Walk, { model, linked }: Geometry, deviations: Deviations): number {
  const [first, second] = linked.map((station) => stations[station].worldFromStation);
  if (!first || !second) return 1;
  const found = baselineOf(linked.map((station) => model.stations[station].pose));
  return leanToOldBaseline(found, deviations.baseline, baselineOf([first, second]));
}

function changeFrom(old: Pose | undefined, pose: Pose): Pick<StationEstimate, 'moved' | 'turned'> | undefined {
  return (
    old && {
      moved: distance(positionOf(old), positionOf(pose)),
      turned: angleBetween(rotationOf(old), rotationOf(pose)),
    }
  );
}

/** Places the stations from a walk. The old stations file, if there was one, sets the origin and the axes. */
export function calibrateStations(walk: Walk, { baseline, onProgress }: CalibrationOptions = {}): StationsCalibration {
  const geometry = solveGeometry(walk, onProgress);
  const { model, linked, shapeError } = geometry;
  const residuals = residualsIn(geometry);
  const fit = summarizeFit(geometry, residuals);
  const warnings = [...checkLinks(walk, geometry), ...judgeFit(walk, geometry)];
  const deviations = stationDeviations(geometry, baseline !== undefined);
  checkDeviations(walk, geometry, deviations);

  const unscaled = linked.map((station) => model.stations[station].pose);
  const factor =
    baseline === undefined ? untapedScale(walk, geometry, deviations) : scaleToBaseline(unscaled, baseline, warnings);
  const solved = linked.map((station, i) => ({
    description: walk.stations[station],
    fitFromStation: scaledPose(unscaled[i], factor),
  }));
  const path = model.frames.map(({ moment, block }) => ({ t: moment.time, pose: scaledPose(block.pose, factor) }));
  const world = chooseWorld(solved, scale(centroid(rigPositions(geometry)), factor), path[0].pose);
  const estimates = solved.map(({ description: { key, id, worldFromStation: old }, fitFromStation }, i) => {
    const worldFromStation = compose(world.worldFromFit, fitFromStation);
    const angles = residuals.filter(({ station }) => station === linked[i]).map(({ angle }) => angle);
    const { position: sigmaPosition, rotation: sigmaRotation } = deviations.stations[i];
    const change = changeFrom(old, worldFromStation);
    return {
      key,
      id,
      worldFromStation,
      sigmaPosition,
      sigmaRotation,
      ...change,
      hits: angles.length,
      rms: rms(angles),
    };
  });
  const stations = mergeStations(
    solved.map(({ description }, i) => ({ ...description, worldFromStation: estimates[i].worldFromStation })),
    walk.known,
    world.source === 'file',
  );
  warnings.push(...world.warnings, ...stations.warnings);
  if (shapeError > NOTABLE_SHAPE_ERROR) {
    warnings.push(
      `the diodes are about ${(shapeError / MILLIMETRE).toFixed(1)} mm from where the rig says. Run \`pharos calibrate rig\` first.`,
    );
  }
  const summary: StationsSummary = {
    stations: estimates,
    ...(linked.length > 1 && { baseline: baselineOf(unscaled) * factor, sigmaBaseline: deviations.baseline }),
    scaleFrom: baseline === undefined ? 'diodes' : 'baseline',
    frameFrom: world.source,
    ...fit,
    warnings,
  };
  return {
    stations: stations.all,
    summary,
    path: path.map(({ t, pose }) => ({ t, pose: compose(world.worldFromFit, pose) })),
    residuals,
  };
}
