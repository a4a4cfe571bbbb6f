// The uncertainty to state for each station, and whether it is small enough.
import { positionOf } from '../../math/pose.js';
import { DEGREE, MILLIMETRE } from '../../math/units.js';
import { centroid, distance } from '../../math/vector.js';
import { checkParts } from '../../solve/verdict/parts.js';
import { failed, leftOut, type Reason } from '../../solve/verdict/verdict.js';
import { baselineOf, checkTape, DIODE_SCALE_SIGMA } from '../lighthouse/scale.js';
import { showAngle, showLength } from '../lighthouse/show.js';
import { stationName, type Walk } from '../lighthouse/walk.js';
import { type Deviations, DIODE_TOLERANCE, type Geometry, rigPositions, stationDeviations } from './geometry.js';
import { TILT_SIGMA } from './world-frame.js';

export interface Sureness extends Deviations {
  /** The deviation of the baseline that the diode spacing gives, even where another was taped. */
  diodeBaseline: number;
  reasons: (Reason | undefined)[];
}

const TOLERABLE = { position: 30 * MILLIMETRE, rotation: 0.3 * DEGREE };
const WORST = { position: 0.1, rotation: 1 * DEGREE };
/** Between the middles of two stations' windows. */
const BASELINE_TAPE_SIGMA = 3 * MILLIMETRE;
/** What a factory calibration misses hardly shows in the fit. Two real walks in one room differed by about this much. */
const CALIBRATED = { baselineShare: 0, position: 2 * MILLIMETRE, rotation: 0.1 * DEGREE };
/** By version, what real recordings changed by when their factory calibration was withheld. */
const UNCALIBRATED = {
  1: { baselineShare: 0.012, position: 0.09, rotation: 3.3 * DEGREE },
  2: { baselineShare: 0.006, position: 0.015, rotation: 0.3 * DEGREE },
};
const WALK_MORE = 'Carry the rig around more of the room, high and low, where it sees two stations at once.';

/** A lone station is placed against the rig's first pose, which is as good as its size and the tilt reading. */
function loneSureness(geometry: Geometry): Sureness {
  const range = distance(positionOf(geometry.model.stations[geometry.linked[0]].pose), rigPositions(geometry)[0]);
  const stations = [{ position: DIODE_SCALE_SIGMA * range, rotation: TILT_SIGMA }];
  return { stations, baseline: 0, diodeBaseline: 0, reasons: [] };
}

function checkMotion(
  walk: Walk,
  { linked, shapeError, options }: Geometry,
  formal: Deviations,
  spread: Deviations,
): Reason[] {
  const isRough = options.tolerance > DIODE_TOLERANCE;
  const sizeIt = 'Give a measured --baseline, or measure the diodes with `pharos calibrate rig`.';
  const lost = formal.stations.findIndex((one) => !(one.position <= WORST.position && one.rotation <= WORST.rotation));
  if (lost >= 0) {
    const { position, rotation } = formal.stations[lost];
    const isScale = isRough && rotation <= WORST.rotation;
    const cause = isScale
      ? `diodes that are ${showLength(shapeError)} from the rig file give too poor a scale`
      : 'the motion is too poor';
    const found = `${cause} to place station ${stationName(walk.stations[linked[lost]])}`;
    const size = `it is uncertain by ${showLength(position)} and ${showAngle(rotation)}`;
    return [failed(isScale ? 'rig' : 'motion', `${found}: ${size}. ${isScale ? sizeIt : WALK_MORE}`)];
  }
  const check = (part: 'position' | 'rotation', what: string, show: (value: number) => string): Reason => {
    const worst = ({ stations }: Deviations): number => Math.max(...stations.map((one) => one[part]));
    return checkParts({
      what,
      formal: worst(formal),
      spread: worst(spread),
      tolerable: TOLERABLE[part],
      show,
      remedy: isRough && part === 'position' ? sizeIt : WALK_MORE,
    });
  };
  return [
    check('position', "in the fit alone, a station's place", showLength),
    check('rotation', "in the fit alone, a station's direction", showAngle),
  ];
}

/**
 * Diodes that are farther from the drawing than was assumed are likely to be off in size by as much. This gives the
 * excess, in tolerances. Few diodes measure it poorly, which the variance of Student's t allows for.
 */
function excessRoughness({ model, shapeError, options }: Geometry): number {
  const freedom = 3 * model.diodes.length - 7;
  return Math.sqrt(Math.max(((shapeError / options.tolerance) ** 2 * freedom) / (freedom - 2) - 1, 0));
}

/** `baseline` is the taped one, if there is one. It is only as sure as its agreement with the diode spacing. */
export function judgeSureness(walk: Walk, geometry: Geometry, baseline: number | undefined): Sureness {
  const { linked, model } = geometry;
  if (linked.length === 1) return loneSureness(geometry);
  const { formal, spread } = stationDeviations(geometry, baseline !== undefined);
  const poses = linked.map((station) => model.stations[station].pose);
  const [found, middle] = [baselineOf(poses), centroid(poses.map(positionOf))];
  const isCalibrated = linked.every((station) => walk.stations[station].calibration);
  const unknown = isCalibrated ? CALIBRATED : UNCALIBRATED[walk.stations[0].version];
  const diodeBaseline = Math.hypot(Math.max(formal.baseline, spread.baseline), unknown.baselineShare * found);
  const taped = baseline === undefined ? 0 : Math.max(BASELINE_TAPE_SIGMA, Math.abs(baseline - found));
  const misshapen = formal.baseline * excessRoughness(geometry);
  const unmodelled = baseline === undefined ? misshapen : taped;
  const stations = poses.map((pose, i) => {
    const larger = (part: 'position' | 'rotation'): number =>
      Math.max(formal.stations[i][part], spread.stations[i][part]);
    return {
      position: Math.hypot(
        larger('position'),
        (unmodelled / found) * distance(positionOf(pose), middle),
        unknown.position,
      ),
      rotation: Math.hypot(larger('rotation'), unknown.rotation),
    };
  });
  const scale =
    baseline === undefined ? "the rig's overall size" : 'the baseline that the diode spacing happens to share';
  return {
    stations,
    baseline: taped || Math.hypot(diodeBaseline, misshapen),
    diodeBaseline,
    reasons: [
      ...checkMotion(walk, geometry, formal, spread),
      baseline === undefined ? undefined : checkTape('the baseline', baseline, found, diodeBaseline),
      leftOut(`an error in ${scale}`),
    ],
  };
}
