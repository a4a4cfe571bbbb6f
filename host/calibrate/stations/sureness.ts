// The uncertainty to state for each station, and whether it is small enough.
import { positionOf } from '../../math/pose.js';
import { DEGREE, MILLIMETRE } from '../../math/units.js';
import { centroid, distance } from '../../math/vector.js';
import { checkParts } from '../../solve/verdict/parts.js';
import { failed, leftOut, type Reason } from '../../solve/verdict/verdict.js';
import { baselineOf, checkTape, DIODE_SCALE_SIGMA } from '../lighthouse/scale.js';
import { showAngle, showLength } from '../lighthouse/show.js';
import { stationName, type Walk } from '../lighthouse/walk.js';
import { type Deviations, type Geometry, rigPositions, stationDeviations } from './geometry.js';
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

function checkMotion(walk: Walk, { linked }: Geometry, formal: Deviations, spread: Deviations): Reason[] {
  const lost = formal.stations.findIndex((one) => !(one.position <= WORST.position && one.rotation <= WORST.rotation));
  if (lost >= 0) {
    const { position, rotation } = formal.stations[lost];
    const found = `the motion is too poor to place station ${stationName(walk.stations[linked[lost]])}`;
    return [
      failed('motion', `${found}: it is uncertain by ${showLength(position)} and ${showAngle(rotation)}. ${WALK_MORE}`),
    ];
  }
  const check = (part: 'position' | 'rotation', what: string, show: (value: number) => string): Reason => {
    const worst = ({ stations }: Deviations): number => Math.max(...stations.map((one) => one[part]));
    return checkParts({
      what,
      formal: worst(formal),
      spread: worst(spread),
      tolerable: TOLERABLE[part],
      show,
      remedy: WALK_MORE,
    });
  };
  return [check('position', "a station's place", showLength), check('rotation', "a station's direction", showAngle)];
}

/** `baseline` is the taped one, if there is one. It is only as sure as its agreement with the diode spacing. */
export function judgeSureness(walk: Walk, geometry: Geometry, baseline: number | undefined): Sureness {
  const { linked, model } = geometry;
  if (linked.length === 1) return loneSureness(geometry);
  const { formal, spread } = stationDeviations(geometry, baseline !== undefined);
  const poses = linked.map((station) => model.stations[station].pose);
  const [found, middle] = [baselineOf(poses), centroid(poses.map(positionOf))];
  const isCalibrated = linked.every((station) => walk.stations[station].calibration);
  const unknown = isCalibrated
    ? { baselineShare: 0, position: 0, rotation: 0 }
    : UNCALIBRATED[walk.stations[0].version];
  const diodeBaseline = Math.hypot(Math.max(formal.baseline, spread.baseline), unknown.baselineShare * found);
  const taped = baseline === undefined ? 0 : Math.max(BASELINE_TAPE_SIGMA, Math.abs(baseline - found));
  const stations = poses.map((pose, i) => {
    const larger = (part: 'position' | 'rotation'): number =>
      Math.max(formal.stations[i][part], spread.stations[i][part]);
    return {
      position: Math.hypot(larger('position'), (taped / found) * distance(positionOf(pose), middle), unknown.position),
      rotation: Math.hypot(larger('rotation'), unknown.rotation),
    };
  });
  const scale =
    baseline === undefined ? "the rig's overall size" : 'the baseline that the diode spacing happens to share';
  return {
    stations,
    baseline: taped || diodeBaseline,
    diodeBaseline,
    reasons: [
      ...checkMotion(walk, geometry, formal, spread),
      baseline === undefined ? undefined : checkTape('the baseline', baseline, found, diodeBaseline),
      leftOut(`an error in ${scale}, and what the factory calibration misses, which can turn a station by 0.2 degrees`),
    ],
  };
}
