import { type Pose, positionOf, rotationOf } from '../../math/pose.js';
import { rotate } from '../../math/quaternion.js';
import { DEGREE } from '../../math/units.js';
import { add, cross, scale, subtract, type Vector } from '../../math/vector.js';
import { Block, PoseBlock } from '../../solve/least-squares/blocks.js';
import { cauchy } from '../../solve/least-squares/loss.js';
import { type Observations, prior } from '../../solve/least-squares/problem.js';
import { solve } from '../../solve/least-squares/solve.js';
import { OUTLIER_SIGMAS, type Pair, slotsOf, whitened } from './sighting-pairs.js';

export interface Suspect {
  fault: 'none' | 'size' | 'turn' | 'move';
  slot?: number;
}

export interface Explanation extends Suspect {
  cost: number;
  /** The rig's true size over that in its file. */
  size: number;
  /** Of the suspect station. */
  turn: number;
}

// Standard deviations: of what is usual in a sound room, and of what is suspected.
const USUAL = { size: 0.005, turn: 0.06 * DEGREE, move: 0.004 };
const FREE = { size: 10, turn: 1 * DEGREE, move: 0.3 };

const AXES: Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export function explain(worldFromStations: Pose[], pairs: readonly Pair[], suspect: Suspect): Explanation {
  const sigmaOf = (fault: keyof typeof USUAL, slot?: number): number =>
    (suspect.fault === fault && suspect.slot === slot ? FREE : USUAL)[fault];
  const size = new Block([1]);
  const stations = worldFromStations.map((pose) => new PoseBlock(pose));
  // The pairs together weigh as much as one.
  const weight = Math.sqrt(1 / pairs.length);
  const gaps: Observations = {
    count: pairs.length,
    size: 3,
    loss: cauchy(OUTLIER_SIGMAS * weight),
    blocksOf: (index) => [size, ...pairs[index].slots.map((slot) => stations[slot])],
    evaluate(index, residual, jacobian) {
      const { slots, centres, factor } = pairs[index];
      const poses = slots.map((slot) => stations[slot].pose);
      const rays = poses.map((pose, at) => rotate(rotationOf(pose), centres[at]));
      const [a, b] = poses.map((pose, at) => add(positionOf(pose), rays[at], size.values[0]));
      residual.set(whitened(factor, scale(subtract(a, b), weight)));
      if (!jacobian) return;
      const byStations = rays.flatMap((ray, at) =>
        [...AXES, ...AXES.map((axis) => scale(cross(axis, ray), size.values[0]))].map((way) => scale(way, at ? -1 : 1)),
      );
      [subtract(rays[0], rays[1]), ...byStations].forEach((way, column, { length }) => {
        for (const [row, value] of whitened(factor, way).entries()) jacobian[row * length + column] = value * weight;
      });
    },
  };
  const priors = slotsOf(pairs).map((slot) =>
    prior(stations[slot], [...Array(3).fill(sigmaOf('move', slot)), ...Array(3).fill(sigmaOf('turn', slot))]),
  );
  const observations = [gaps, prior(size, [sigmaOf('size')]), ...priors];
  const { cost } = solve({ observations }, { negligibleCost: 0.01, maxIterations: 30 });
  const slot = suspect.slot ?? 0;
  const turn = Math.hypot(...stations[slot].stepFrom(worldFromStations[slot]).slice(3));
  // The wide prior of a turn keeps the part of it that the light cannot show at zero, and is no evidence against it.
  const widePrior = suspect.fault === 'turn' ? (turn / FREE.turn) ** 2 : 0;
  return { ...suspect, cost: cost - widePrior, size: size.values[0], turn };
}
