import { NoAnswerError } from '../../errors.js';
import { evenlyChosen } from '../../math/evenly-chosen.js';
import { median, rms } from '../../math/statistics.js';
import { subtract, type Vector, vectorOf } from '../../math/vector.js';
import { fitPoints } from '../../solve/fit-points.js';
import { pointGauge } from '../../solve/least-squares/gauge.js';
import { Uncertainty } from '../../solve/least-squares/uncertainty.js';
import { imageCells } from '../../solve/resection/checks.js';
import { type CameraTrial, tryFreeCameras } from '../../solve/resection/free-cameras.js';
import { listNames } from '../../solve/resection/names.js';
import { LEAST_NOISE } from '../../solve/resection/noise.js';
import { jackknife, stretchOf } from '../../solve/verdict/parts.js';
import { patternShare, residualsOf } from '../../solve/verdict/residuals.js';
import type { Datum } from './datum.js';
import type { JointAdjustment } from './joint.js';
import type { Network } from './network.js';

const PARTS = 8;
/** So many show any fault of a camera as a pattern over its image, which is far quicker to look for than to fit. */
const MANY_SIGHTINGS = 50_000;
const PATTERN_SIGHTINGS = 500_000;

export interface Sigmas {
  /** By beacon, with everything below counted. */
  sigmas: Vector[];
  /** The median beacon's uncertainty by the noise alone, and by fits on parts of the frames. */
  formal: number;
  spread: number;
  cameras?: CameraTrial<Vector[]>;
}

/** Ends an adjustment, and keeps the frame that the datum gave it. Throws when the sightings leave some direction open. */
export function concludeAdjustment(adjustment: JointAdjustment, network: Network, datum: Datum): Uncertainty {
  network.report('working out the uncertainties');
  const {
    points,
    sound,
    survey: { beacons },
  } = network;
  const freeScale = datum.hasFreeScale(sound);
  const uncertainty = adjustment.conclude(() => {
    if (datum.holdsAnchors) return new Uncertainty(network.problem());
    datum.place(sound);
    return new Uncertainty(network.problem(), {
      gauge: pointGauge(
        sound.map((beacon) => points[beacon]),
        freeScale,
      ),
    });
  });
  if (!datum.holdsAnchors) datum.place(sound);
  const names = new Map(points.map((point, beacon) => [point, beacons[beacon].name]));
  const loose = uncertainty.weakDirections().map(({ block }) => names.get(block) ?? '');
  if (loose.length > 0 || uncertainty.redundancy <= 0) {
    const which = loose.length > 0 ? `beacon ${listNames(loose)}` : 'the beacons';
    throw new NoAnswerError(
      `the sightings do not fix ${which}: there are too few, or groups of beacons are seen together through too few links. Record more frames that see across the whole set.`,
    );
  }
  return uncertainty;
}

/**
 * Each beacon's standard deviations. Back-projection stops short of the least-squares answer, by much more than its error
 * vectors suggest, so they include the distance from the `stated` positions to that answer.
 */
export function sigmasOf(network: Network, datum: Datum, uncertainty: Uncertainty, stated: readonly Vector[]): Sigmas {
  const { points } = network;
  const sound = network.sound.map((beacon) => points[beacon]);
  const formal = points.map((point) => uncertainty.sigmas(point));
  const factor = spreadFactor(network, uncertainty, formal);
  const trial = tryCameras(network, datum, Math.sqrt(uncertainty.variance));
  // Free cameras leave a network far weaker, so that its moves by chance alone would swamp the formal uncertainty.
  const cameras = trial?.significant ? trial : undefined;
  // One beacon may hardly move by chance, so the usual move is the least that counts.
  const leastBend = cameras ? median(network.sound.flatMap((beacon) => cameras.measured[beacon].map(Math.abs))) : 0;
  const sigmas = points.map((point, beacon) => {
    const shortfall = point.stepFrom(stated[beacon]);
    const moves = point.held.length > 0 ? undefined : cameras?.measured[beacon];
    const bend = moves?.map((move) => Math.max(Math.abs(move), leastBend)) ?? [0, 0, 0];
    return formal[beacon].map((sigma, axis) =>
      Math.hypot(sigma * Math.max(1, factor), shortfall[axis], bend[axis]),
    ) as Vector;
  });
  const usual = median(
    sound.filter(({ held }) => held.length === 0).map((point) => Math.hypot(...uncertainty.sigmas(point))),
  );
  return { sigmas, formal: usual || 0, spread: usual * factor || 0, cameras };
}

/** How much more fits that each leave out one stretch of the frames scatter than the formal uncertainty says. */
function spreadFactor(network: Network, uncertainty: Uncertainty, formal: number[][]): number {
  const [rows, { frameOf, points }] = [network.usedRows(), network];
  const partOfFrame = new Uint8Array(network.frames.length);
  for (let index = 0; index < rows.length; index++)
    partOfFrame[frameOf[rows[index]]] = stretchOf(index, rows.length, PARTS);
  const steps = uncertainty.stepsWithoutParts(PARTS, (index) => partOfFrame[frameOf[rows[index]]]);
  const ratios = network.sound.flatMap((beacon) =>
    jackknife(steps.map((stepOf) => stepOf(points[beacon]))).map((spread, axis) => spread / formal[beacon][axis]),
  );
  return rms(ratios.filter(Number.isFinite)) || 0;
}

/** How far each beacon moves when the cameras are free too, in the frame of the result. */
function tryCameras(network: Network, datum: Datum, noise: number): CameraTrial<Vector[]> | undefined {
  const { survey, points, sound } = network;
  const rows = network.usedRows();
  if (noise <= LEAST_NOISE * survey.focalLength) return undefined;
  const sample = Int32Array.from(evenlyChosen(rows, PATTERN_SIGHTINGS));
  const showsPattern = (): boolean =>
    patternShare(residualsOf(network.observations(sample)), imageCells(survey, sample)) > 0;
  if (rows.length > MANY_SIGHTINGS && !showsPattern()) return undefined;
  const before = points.map(({ values }) => vectorOf(values));
  return tryFreeCameras(survey, rows, network.problem(rows), noise, () => {
    const after = points.map(({ values }) => vectorOf(values));
    const [from, to] = [after, before].map((positions) => sound.map((beacon) => positions[beacon]));
    const fit = datum.holdsAnchors ? undefined : fitPoints(from, to, { freeScale: datum.hasFreeScale(sound) });
    return after.map((position, beacon) => subtract(fit?.apply(position) ?? position, before[beacon]));
  });
}
