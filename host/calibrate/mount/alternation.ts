// Gottschalk and Hughes, section 5.1: average R_i S T_i to get M, average R_i^-1 M T_i^-1 to get S, and repeat.
import { perpendicularTo } from '../../math/directions.js';
import { invert, makePose, type Pose, positionOf, rotationOf } from '../../math/pose.js';
import { angleBetween, fromMatrix } from '../../math/quaternion.js';
import { add, cross, distance, dot, norm, unit, type Vector } from '../../math/vector.js';
import type { Mount, PosePair } from '../../model/mount.js';
import { MeanProduct, sensorProduct } from './mean-product.js';
import { leastNoise } from './noise.js';

export const MOST_ROUNDS = 100_000;
/** The rounds end when S moves by less than this share of the least noise. */
const TOLERANCE = 1e-4;

/** The paper's way back from an averaged matrix to a pose: Gram-Schmidt on the rotation's columns. */
function orthonormalised(rows: number[][]): Pose {
  const [first, second, , position] = [0, 1, 2, 3].map((column) => rows.map((row) => row[column]) as Vector);
  const x: Vector = norm(first) > 0 ? unit(first) : [1, 0, 0];
  const rest = add(second, x, -dot(second, x));
  const y = norm(rest) > 0 ? unit(rest) : perpendicularTo(x);
  const z = cross(x, y);
  return makePose(position, fromMatrix([0, 1, 2].flatMap((row) => [x[row], y[row], z[row]])));
}

/** A guess at S, with the M that it implies. */
export function mountFromGuess(pairs: readonly PosePair[], headFromSource: Pose): Mount {
  return { headFromSource, worldFromSensor: orthonormalised(sensorProduct(pairs).of(headFromSource)) };
}

/** The estimate after each round, until it stands still or the rounds run out. */
export function* alternate(pairs: readonly PosePair[], start: Pose): Generator<Mount> {
  const toSensor = sensorProduct(pairs);
  const toSource = new MeanProduct(
    pairs.map((pair) => invert(pair.worldFromHead)),
    pairs.map((pair) => invert(pair.sourceFromSensor)),
  );
  const least = leastNoise(pairs);
  for (let round = 0, last = start; round < MOST_ROUNDS; round++) {
    const worldFromSensor = orthonormalised(toSensor.of(last));
    const headFromSource = orthonormalised(toSource.of(worldFromSensor));
    yield { headFromSource, worldFromSensor };
    const shift = distance(positionOf(last), positionOf(headFromSource)) / least.translation;
    const turn = angleBetween(rotationOf(last), rotationOf(headFromSource)) / least.rotation;
    if (Math.max(shift, turn) < TOLERANCE) return;
    last = headFromSource;
  }
}
