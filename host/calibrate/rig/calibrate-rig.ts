// The same adjustment as for stations, with the diodes set free. The stations stay free as well, so that an error in
// their file cannot bend the rig.
import { NoAnswerError } from '../../errors.js';
import type { Pose } from '../../math/pose.js';
import { MILLIMETRE } from '../../math/units.js';
import { subtract, type Vector } from '../../math/vector.js';
import type { RigDescription } from '../../model/tracking.js';
import { checkParts } from '../../solve/verdict/parts.js';
import { conclude, doubtful, doubtsOf, type Judged, leftOut, type Reason } from '../../solve/verdict/verdict.js';
import { type Spread, sigmaOf } from '../imu/spread.js';
import { checkFit, type FitSummary, type Residual, residualsIn, summarizeFit } from '../lighthouse/fit-quality.js';
import { sinceLastMove } from '../lighthouse/moved-station.js';
import { diodePositions } from '../lighthouse/rig-shape.js';
import { baselineOf, checkTape, factorForBaseline, scaledPose } from '../lighthouse/scale.js';
import type { CalibrationOptions, Walk } from '../lighthouse/walk.js';
import type { ImuWalk } from './imu-collector.js';
import { fitImuMount, type ImuEstimate } from './imu-mount.js';
import { rigPath } from './rig-path.js';
import { type Shape, shapeDeviations, shapeLike, sizeOf, solveShape } from './shape.js';

export interface DiodeEstimate {
  position: Vector;
  /** The root mean square error to expect, given that the rig's frame is only a choice. Null for one left unmoved. */
  sigma: number | null;
  /** From the old rig. */
  shift: Vector;
  hits: number;
}

export interface RigSummary extends FitSummary, Partial<Judged> {
  /** As measured. The rig has each value only where it is better than the old one. */
  imu?: ImuEstimate;
  sensors: DiodeEstimate[];
  /** What set the size: `baseline`, the distance between two stations of the file, or the old rig. */
  scaleFrom: 'baseline' | 'stations' | 'rig';
  warnings: string[];
}

export interface RigCalibration {
  rig: RigDescription;
  summary: RigSummary;
  residuals: Residual[];
}

/** A ruler does as well. */
const WORST_SIGMA = 0.5 * MILLIMETRE;
const FEWEST_DIODES = 4;
/** Of the size of a rig as drawn, as a share. A larger change is more often the baseline's fault. */
const DRAWN_SIZE_SIGMA = 0.01;
const TOLERABLE_SIGMA = 0.3 * MILLIMETRE;

/** Drops the least certain diode until the rest are certain, since each one blurs the frame of all. */
function determinedDiodes(shape: Shape): Map<number, Spread[number]> {
  const sensors = [...new Set(shape.sweeps.flatMap(({ hits }) => hits.map(({ sensor }) => sensor)))];
  const sigmasOf = shapeDeviations(shape);
  let worst = Infinity;
  while (sensors.length >= FEWEST_DIODES) {
    const spreads = sigmasOf(sensors);
    const sigmas = spreads.map(sigmaOf);
    worst = Math.max(...sigmas);
    if (worst <= WORST_SIGMA) return new Map(sensors.map((sensor, i) => [sensor, spreads[i]]));
    sensors.splice(sigmas.indexOf(worst), 1);
  }
  throw new NoAnswerError(
    `the motion is too poor to tell where the diodes are: they are uncertain by ${(worst / MILLIMETRE).toFixed(1)} mm. ` +
      'Tilt and turn the rig every way, within 2 m of a station, and in sight of two if you have them.',
  );
}

/** How much larger the rig is than in the adjustment, if anything but the old rig tells, and what speaks against it. */
function knownScale(
  walk: Walk,
  shape: Shape,
  sensors: number[],
  baseline?: number,
): { factor?: number; doubt?: Reason } {
  const { model, linked } = shape;
  const used = baseline === undefined ? linked.filter((station) => walk.stations[station].worldFromStation) : linked;
  if (baseline === undefined && used.length < 2) return {};
  const size = sizeOf(shape, sensors);
  const solved = used.map((station) => scaledPose(model.stations[station].pose, 1 / size));
  const wanted = baseline ?? baselineOf(used.map((station) => walk.stations[station].worldFromStation as Pose));
  const factor = factorForBaseline(solved, wanted) / size;
  const name = baseline === undefined ? 'the baseline in the stations file' : 'the baseline';
  return { factor, doubt: checkTape(name, wanted, baselineOf(solved), DRAWN_SIZE_SIGMA * wanted) };
}

function checkDiodes(sigmas: Map<number, Spread[number]>, count: number): (Reason | false)[] {
  const unmoved = Array.from({ length: count }, (_, sensor) => sensor).filter((sensor) => !sigmas.has(sensor));
  const [[sensor, worst]] = [...sigmas].sort((a, b) => sigmaOf(b[1]) - sigmaOf(a[1]));
  return [
    unmoved.length > 0 &&
      doubtful(
        'unseen',
        `seen too seldom or from one side only, and left unmoved: diode ${unmoved.join(', ')}. Turn each to the stations.`,
      ),
    checkParts({
      what: `the least certain diode, ${sensor},`,
      ...worst,
      tolerable: TOLERABLE_SIGMA,
      show: (length) => `${(length / MILLIMETRE).toFixed(2)} mm`,
      remedy: 'Tilt and turn the rig further, nearer to the stations.',
    }),
  ];
}

const SIZE_ERRORS = {
  baseline: 'the error of the measured baseline, which scales the whole rig',
  stations: 'the error of the baseline in the stations file, which scales the whole rig',
  rig: "the error of the old rig's size",
};

/** Finds the diodes' positions from a walk, in a frame as near to the old rig's as can be, and an IMU's mount. */
export function calibrateRig(walk: ImuWalk, { baseline, onProgress }: CalibrationOptions = {}): RigCalibration {
  const { fit: shape, moves } = sinceLastMove(walk, (part) => solveShape(part, onProgress));
  const residuals = residualsIn(shape);
  const ofLight = conclude([...moves, ...checkFit(walk, shape)]).reasons;
  const sigmas = determinedDiodes(shape);
  const found = [...sigmas.keys()];
  const { factor, doubt } = knownScale(walk, shape, found, baseline);
  const old = diodePositions(walk.rig);
  const positions = shapeLike(shape.model, found, old, factor);
  const sensors = old.map((before, sensor) => {
    const position = positions[found.indexOf(sensor)] ?? before;
    const hits = residuals.filter((residual) => residual.sensor === sensor).length;
    const spread = sigmas.get(sensor);
    return { position, sigma: spread ? sigmaOf(spread) : null, shift: subtract(position, before), hits };
  });
  const rig = {
    ...walk.rig,
    sensors: walk.rig.sensors.map((sensor, i) => ({ ...sensor, position: sensors[i].position })),
  };
  if (walk.imu) onProgress?.('fitting the IMU');
  const imu = walk.imu && fitImuMount(walk.imu, rig, rigPath(shape.model, found, positions));
  const scaleFrom = baseline !== undefined ? 'baseline' : factor === undefined ? 'rig' : 'stations';
  const judged = conclude([
    ...ofLight,
    doubt,
    ...checkDiodes(sigmas, old.length),
    ...(imu?.reasons ?? []),
    leftOut(
      `${SIZE_ERRORS[scaleFrom]}, and how a diode's centre seems to shift with the light's angle (0.1 mm on a real deck)`,
    ),
  ]);
  return {
    rig: imu?.mount ? { ...rig, imu: imu.mount } : rig,
    summary: {
      sensors,
      scaleFrom,
      ...summarizeFit(shape, residuals),
      imu: imu?.estimate,
      ...judged,
      warnings: doubtsOf(judged),
    },
    residuals,
  };
}
