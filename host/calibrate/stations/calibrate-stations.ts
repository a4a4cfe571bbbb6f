import { NoAnswerError } from '../../errors.js';
import { compose, type Pose, positionOf, rotationOf, type TimedPose } from '../../math/pose.js';
import { angleBetween } from '../../math/quaternion.js';
import { rms } from '../../math/statistics.js';
import { MILLIMETRE } from '../../math/units.js';
import { centroid, distance, scale } from '../../math/vector.js';
import type { StationDescription } from '../../model/tracking.js';
import { conclude, doubtful, doubtsOf, type Judged, type Reason } from '../../solve/verdict/verdict.js';
import { checkFit, type FitSummary, type Residual, residualsIn, summarizeFit } from '../lighthouse/fit-quality.js';
import { sinceLastMove } from '../lighthouse/moved-station.js';
import { baselineOf, factorForBaseline, leanToOldBaseline, scaledPose } from '../lighthouse/scale.js';
import { showLength } from '../lighthouse/show.js';
import { type CalibrationOptions, stationName, type Walk } from '../lighthouse/walk.js';
import { type Geometry, rigPositions, solveGeometry } from './geometry.js';
import { mergeStations } from './merge-stations.js';
import { judgeSureness } from './sureness.js';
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

export interface StationsSummary extends FitSummary, Partial<Judged> {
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

/** The deck, beside header pins that shade it, showed up to 0.3 mm. */
const NOTABLE_SHAPE_ERROR = 0.5 * MILLIMETRE;

function checkLinks({ stations, known }: Walk, { linked, apart }: Geometry): Reason[] {
  const names = (indices: number[]): string => indices.map((index) => stationName(stations[index])).join(', ');
  const remedy = 'Carry the rig where its diodes see both at once.';
  if (linked.length === 1 && apart.length > 0) {
    throw new NoAnswerError(`station ${names(apart)} was never seen together with ${names(linked)}. ${remedy}`);
  }
  if (linked.length === 1 && known.filter((station) => station.worldFromStation).length > 1) {
    throw new NoAnswerError(`only station ${names(linked)} was seen, and geometry takes two. ${remedy}`);
  }
  const unplaced = [...stations.keys()].filter((station) => !linked.includes(station));
  const reasons = unplaced.map((station) =>
    doubtful(
      'links',
      `station ${names([station])} was too seldom seen together with the others, and is not calibrated.`,
    ),
  );
  const lone =
    `only station ${names(linked)} was placed. The file has its factory calibration and its place against the rig at ` +
    'the start, but no geometry between stations was found. If you have a second one, check its mode or channel with ' +
    '`pharos doctor`, and walk again.';
  return linked.length === 1 ? [doubtful('lone-station', lone), ...reasons] : reasons;
}

function untapedScale({ stations }: Walk, { model, linked }: Geometry, sigma: number): number {
  const [first, second] = linked.map((station) => stations[station].worldFromStation);
  if (!first || !second) return 1;
  const found = baselineOf(linked.map((station) => model.stations[station].pose));
  return leanToOldBaseline(found, sigma, baselineOf([first, second]));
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
  const { fit: geometry, moves } = sinceLastMove(walk, (part) => solveGeometry(part, onProgress));
  const { model, linked, shapeError } = geometry;
  const residuals = residualsIn(geometry);
  const links = checkLinks(walk, geometry);
  const unscaled = linked.map((station) => model.stations[station].pose);
  const taped = baseline === undefined ? undefined : factorForBaseline(unscaled, baseline);
  onProgress?.('fitting parts of the walk');
  const deviations = judgeSureness(walk, geometry, baseline);
  const shape = `the diodes are about ${showLength(shapeError)} from where the rig says. Run \`pharos calibrate rig\` first.`;
  const judged = conclude([
    ...moves,
    ...links,
    ...checkFit(walk, geometry),
    shapeError > NOTABLE_SHAPE_ERROR && doubtful('rig', shape),
    ...deviations.reasons,
  ]);

  const factor = taped ?? untapedScale(walk, geometry, deviations.diodeBaseline);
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
  const summary: StationsSummary = {
    stations: estimates,
    ...(linked.length > 1 && { baseline: baselineOf(unscaled) * factor, sigmaBaseline: deviations.baseline }),
    scaleFrom: baseline === undefined ? 'diodes' : 'baseline',
    frameFrom: world.source,
    ...summarizeFit(geometry, residuals),
    ...judged,
    warnings: [...doubtsOf(judged), ...world.warnings, ...stations.warnings],
  };
  return {
    stations: stations.all,
    summary,
    path: path.map(({ t, pose }) => ({ t, pose: compose(world.worldFromFit, pose) })),
    residuals,
  };
}
