// R_i S T_i = M with no guess. The rotation of S is the matrix that the mean of R_i S T_i shrinks least: a singular
// vector of the mean Kronecker product, which has no trouble at 180 degrees. The positions then follow linearly.

import { turnBetween } from '../../math/directions.js';
import { evenlyChosen } from '../../math/evenly-chosen.js';
import { invert, makePose, positionOf, rotationOf } from '../../math/pose.js';
import { conjugate, fromRotationVector, multiply, type Quaternion, rotate } from '../../math/quaternion.js';
import { Random } from '../../math/random.js';
import { mean } from '../../math/statistics.js';
import { add, centroid, dot, scale, subtract, type Vector } from '../../math/vector.js';
import type { Mount, PosePair } from '../../model/mount.js';
import { fitPoints } from '../../solve/fit-points.js';
import { anyNearestRotation } from '../../solve/nearest-rotation.js';
import { nearlyOnOneLine } from '../../solve/principal-axes.js';
import { eigenpairs } from '../../solve/symmetric-eigen.js';
import { type MeanProduct, sensorProduct } from './mean-product.js';
import { type Swing, turnSpreads } from './motion.js';
import { LEAST_JUDGED_PAIRS, type NoiseJudge } from './noise.js';
import { composePair } from './pairs.js';
import { mountRms, residualSizes } from './residuals.js';

/** With two outliers in five pairs, all these samples hold one in 2 runs of 10,000. */
const SAMPLES = 60;
const SAMPLE_SIZE = 4;
const MOST_SCORED_PAIRS = 200;
/** Along a direction that the head turns less than this, in radians, the position of S is left at 0. */
const LEAST_SPREAD = 1e-6;

/** In radians. Below it, the turns about an axis may be noise, and the forms for poor motion are tried as well. */
const SLIGHT_SPREAD = 0.05;

const NINE = [0, 1, 2, 3, 4, 5, 6, 7, 8];

/** A singular vector has no sign, and in degenerate motion its determinant does not give one: so both are tried. */
function rotations(product: MeanProduct): Quaternion[] {
  const entry = (row: number, column: number): number =>
    product.weight(Math.floor(row / 3), row % 3, Math.floor(column / 3), column % 3);
  const square = NINE.flatMap((a) =>
    NINE.map((b) => NINE.reduce((sum, row) => sum + entry(row, a) * entry(row, b), 0)),
  );
  const [{ vector }] = eigenpairs(square);
  return [1, -1].map((sign) => anyNearestRotation(vector.map((value) => sign * value)).quaternion);
}

/** The position p of S minimises the scatter of R_i p + c_i, where c_i is the position of R_i S T_i for p = 0. */
function withPositions(pairs: readonly PosePair[], product: MeanProduct, turn: Quaternion, swung: Swing[]): Mount {
  const turned = makePose([0, 0, 0], turn);
  const places = pairs.map((pair) => positionOf(composePair(pair, turned)));
  const centre = centroid(places);
  const pull = centroid(
    pairs.map((pair, i) => rotate(conjugate(rotationOf(pair.worldFromHead)), subtract(centre, places[i]))),
  );
  const position = swung
    .filter(({ spread }) => spread > LEAST_SPREAD)
    .reduce<Vector>((sum, { axis, spread }) => add(sum, axis, dot(axis, pull) / spread ** 2), [0, 0, 0]);
  const headFromSource = makePose(position, turn);
  const rows = product.of(headFromSource);
  const { quaternion } = anyNearestRotation(rows.flatMap((row) => row.slice(0, 3)));
  return { headFromSource, worldFromSensor: makePose(rows.map((row) => row[3]) as Vector, quaternion) };
}

/**
 * When the head turns about one axis only, the rotations leave S free to turn about it, and the positions must decide.
 * The square of their scatter is a sinusoid of that angle, so three samples give its least.
 */
function oneAxisMounts(pairs: readonly PosePair[], product: MeanProduct, [{ axis }, ...swung]: Swing[]): Mount[] {
  const [{ axis: inSource }] = turnSpreads(pairs.map((pair) => invert(pair.sourceFromSensor)));
  return [1, -1].map((sign) => {
    const upright = turnBetween(inSource, scale(axis, sign));
    const mountAt = (angle: number): Mount =>
      withPositions(pairs, product, multiply(fromRotationVector(scale(axis, angle)), upright), swung);
    const [ahead, aside, behind] = [0, Math.PI / 2, Math.PI].map(
      (angle) => mountRms(pairs, mountAt(angle)).rmsTranslation ** 2,
    );
    return mountAt(Math.atan2(ahead + behind - 2 * aside, behind - ahead));
  });
}

/** When the head does not turn at all, S turns the sensor's path in the source's frame into the head's, reversed. */
function rotationFromPaths(pairs: readonly PosePair[]): Quaternion[] {
  const sensor = pairs.map((pair) => positionOf(pair.sourceFromSensor));
  const heads = pairs.map((pair) => positionOf(invert(pair.worldFromHead)));
  return nearlyOnOneLine(sensor) || nearlyOnOneLine(heads) ? [] : [rotationOf(fitPoints(sensor, heads).pose)];
}

/** `motion` is that of all pairs, since a few of them may turn about one axis by chance. */
function solutions(pairs: readonly PosePair[], motion: Swing[]): Mount[] {
  const product = sensorProduct(pairs);
  const swings = turnSpreads(pairs.map((pair) => pair.worldFromHead));
  const turns = [...rotations(product), ...(motion[2].spread < SLIGHT_SPREAD ? rotationFromPaths(pairs) : [])];
  return [
    ...turns.map((turn) => withPositions(pairs, product, turn, swings)),
    ...(motion[0].spread < SLIGHT_SPREAD ? oneAxisMounts(pairs, product, swings) : []),
  ];
}

/**
 * The best of the closed forms on all pairs and on small samples, of which some miss the outliers. They are ranked by
 * the geometric mean of the residuals, which needs neither a threshold nor a unit.
 */
export function closedFormMount({ distinct, least }: NoiseJudge, sampleCount = SAMPLES): Mount {
  const pairs = evenlyChosen(distinct, MOST_SCORED_PAIRS);
  const motion = turnSpreads(pairs.map((pair) => pair.worldFromHead));
  const random = new Random(1);
  const length = pairs.length < LEAST_JUDGED_PAIRS ? 0 : sampleCount;
  const samples = Array.from({ length }, () => random.sample(pairs, SAMPLE_SIZE));
  const mounts = [pairs, ...samples].flatMap((sample) => solutions(sample, motion));
  const misfits = mounts.map((mount) => {
    const { translation, rotation } = residualSizes(pairs, mount);
    return mean(
      translation.map((length, i) => Math.log((length + least.translation) * (rotation[i] + least.rotation))),
    );
  });
  return mounts[misfits.reduce((best, misfit, i) => (misfit < misfits[best] ? i : best), 0)];
}

/** The mount that fits best after S is given half a turn about the head's one axis of rotation. */
export function halfTurned(pairs: readonly PosePair[], { headFromSource }: Mount): Mount {
  const [{ axis }, ...swung] = turnSpreads(pairs.map((pair) => pair.worldFromHead));
  return withPositions(pairs, sensorProduct(pairs), multiply([0, ...axis], rotationOf(headFromSource)), swung);
}
