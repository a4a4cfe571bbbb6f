// R_i S T_i = M with no guess. The rotation of S is the matrix that the mean of R_i S T_i shrinks least: a singular
// vector of the mean Kronecker product, which has no trouble at 180 degrees. The positions then follow linearly.

import { evenlyChosen } from '../../math/evenly-chosen.js';
import { makePose, positionOf, rotationOf } from '../../math/pose.js';
import { conjugate, type Quaternion, rotate } from '../../math/quaternion.js';
import { Random } from '../../math/random.js';
import { mean } from '../../math/statistics.js';
import { add, centroid, dot, subtract, type Vector } from '../../math/vector.js';
import type { Mount, PosePair } from '../../model/mount.js';
import { anyNearestRotation } from '../../solve/nearest-rotation.js';
import { eigenpairs } from '../../solve/symmetric-eigen.js';
import { type MeanProduct, sensorProduct } from './mean-product.js';
import { turnSpreads } from './motion.js';
import { LEAST_JUDGED_PAIRS, type NoiseJudge } from './noise.js';
import { composePair } from './pairs.js';
import { residualSizes } from './residuals.js';

/** With two outliers in five pairs, all these samples hold one in 2 runs of 10,000. */
const SAMPLES = 60;
const SAMPLE_SIZE = 4;
const MOST_SCORED_PAIRS = 200;
/** Along a direction that the head turns less than this, in radians, the position of S is left at 0. */
const LEAST_SPREAD = 1e-6;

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
function withPositions(pairs: readonly PosePair[], product: MeanProduct, turn: Quaternion): Mount {
  const turned = makePose([0, 0, 0], turn);
  const places = pairs.map((pair) => positionOf(composePair(pair, turned)));
  const centre = centroid(places);
  const pull = centroid(
    pairs.map((pair, i) => rotate(conjugate(rotationOf(pair.worldFromHead)), subtract(centre, places[i]))),
  );
  const position = turnSpreads(pairs.map((pair) => pair.worldFromHead))
    .filter(({ spread }) => spread > LEAST_SPREAD)
    .reduce<Vector>((sum, { axis, spread }) => add(sum, axis, dot(axis, pull) / spread ** 2), [0, 0, 0]);
  const headFromSource = makePose(position, turn);
  const rows = product.of(headFromSource);
  const { quaternion } = anyNearestRotation(rows.flatMap((row) => row.slice(0, 3)));
  return { headFromSource, worldFromSensor: makePose(rows.map((row) => row[3]) as Vector, quaternion) };
}

function solutions(pairs: readonly PosePair[]): Mount[] {
  const product = sensorProduct(pairs);
  return rotations(product).map((turn) => withPositions(pairs, product, turn));
}

/**
 * The best of the closed forms on all pairs and on small samples, of which some miss the outliers. `misfit` is the
 * geometric mean of the residuals, which needs neither a threshold nor a unit.
 */
export function closedFormMount({ distinct, least }: NoiseJudge): { mount: Mount; misfit: number } {
  const pairs = evenlyChosen(distinct, MOST_SCORED_PAIRS);
  const random = new Random(1);
  const length = pairs.length < LEAST_JUDGED_PAIRS ? 0 : SAMPLES;
  const samples = Array.from({ length }, () => random.sample(pairs, SAMPLE_SIZE));
  const scored = [pairs, ...samples].flatMap(solutions).map((mount) => {
    const { translation, rotation } = residualSizes(pairs, mount);
    const logs = translation.map((length, i) =>
      Math.log((length + least.translation) * (rotation[i] + least.rotation)),
    );
    return { mount, misfit: Math.exp(mean(logs) / 2) };
  });
  return scored.reduce((best, next) => (next.misfit < best.misfit ? next : best));
}
