// The same adjustment as for stations, with the diodes set free. The stations stay free as well, so that an error in
// their file cannot bend the rig.
import { NoAnswerError } from '../../errors.js';
import { MILLIMETRE } from '../../math/units.js';
import { subtract, type Vector } from '../../math/vector.js';
import type { RigDescription } from '../../model/tracking.js';
import { type FitSummary, judgeFit, type Residual, residualsIn, summarizeFit } from '../lighthouse/fit-quality.js';
import { diodePositions } from '../lighthouse/rig-shape.js';
import { baselineOf, scaleToBaseline } from '../lighthouse/scale.js';
import type { CalibrationOptions, Walk } from '../lighthouse/walk.js';
import { type Shape, shapeDeviations, shapeLike, solveShape } from './shape.js';

export interface DiodeEstimate {
  position: Vector;
  /** The root mean square error to expect, given that the rig's frame is only a choice. Null for one left unmoved. */
  sigma: number | null;
  /** From the old rig. */
  shift: Vector;
  hits: number;
}

export interface RigSummary extends FitSummary {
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

/** Drops the least certain diode until the rest are certain, since each one blurs the frame of all. */
function determinedDiodes(shape: Shape): Map<number, number> {
  const sensors = [...new Set(shape.sweeps.flatMap(({ hits }) => hits.map(({ sensor }) => sensor)))];
  const sigmasOf = shapeDeviations(shape);
  let worst = Infinity;
  while (sensors.length >= FEWEST_DIODES) {
    const sigmas = sigmasOf(sensors);
    worst = Math.max(...sigmas);
    if (worst <= WORST_SIGMA) return new Map(sensors.map((sensor, i) => [sensor, sigmas[i]]));
    sensors.splice(sigmas.indexOf(worst), 1);
  }
  throw new NoAnswerError(
    `the motion is too poor to tell where the diodes are: they are uncertain by ${(worst / MILLIMETRE).toFixed(1)} mm. ` +
      'Tilt and turn the rig every way, within 2 m of a station, and in sight of two if you have them.',
  );
}

/** How much larger the rig is than in the adjustment, if anything but the old rig tells. */
function knownScale(
  walk: Walk,
  { model, linked }: Shape,
  baseline: number | undefined,
  warnings: string[],
): number | undefined {
  const solved = linked.map((station) => model.stations[station].pose);
  if (baseline !== undefined) return scaleToBaseline(solved, baseline, warnings);
  const known = linked.flatMap((station, i) => {
    const old = walk.stations[station].worldFromStation;
    return old ? { old, solved: solved[i] } : [];
  });
  if (known.length < 2) return undefined;
  return scaleToBaseline(
    known.map((one) => one.solved),
    baselineOf(known.map((one) => one.old)),
    warnings,
  );
}

/** Finds the diodes' positions from a walk, in a frame as near to the old rig's as can be. */
export function calibrateRig(walk: Walk, { baseline, onProgress }: CalibrationOptions = {}): RigCalibration {
  const shape = solveShape(walk, onProgress);
  const residuals = residualsIn(shape);
  const fit = summarizeFit(shape, residuals);
  const warnings = judgeFit(walk, shape);
  const sigmas = determinedDiodes(shape);
  const factor = knownScale(walk, shape, baseline, warnings);
  const old = diodePositions(walk.rig);
  const found = [...sigmas.keys()];
  const positions = shapeLike(shape.model, found, old, factor);
  const sensors = old.map((before, sensor) => {
    const position = positions[found.indexOf(sensor)] ?? before;
    const hits = residuals.filter((residual) => residual.sensor === sensor).length;
    return { position, sigma: sigmas.get(sensor) ?? null, shift: subtract(position, before), hits };
  });
  const unmoved = [...old.keys()].filter((sensor) => !sigmas.has(sensor));
  if (unmoved.length > 0) {
    warnings.push(
      `seen too seldom or from one side only, and left unmoved: diode ${unmoved.join(', ')}. Turn each to the stations.`,
    );
  }
  const scaleFrom = baseline !== undefined ? 'baseline' : factor === undefined ? 'rig' : 'stations';
  return {
    rig: { ...walk.rig, sensors: walk.rig.sensors.map((sensor, i) => ({ ...sensor, position: sensors[i].position })) },
    summary: { sensors, scaleFrom, ...fit, warnings },
    residuals,
  };
}
