import { makePose, type Pose } from '../../math/pose.js';
import type { Random } from '../../math/random.js';
import { DEGREE } from '../../math/units.js';
import { CEILING, turnOf } from './room.js';

const HEAD_HEIGHT = 1.6;

/** World from head, for someone who wanders under the whole ceiling, bobbing, nodding and turning round. */
export function makeWalk(random: Random): (t: number) => Pose {
  const wave = (amplitude: number, period: number): ((t: number) => number) => {
    const [rate, phase] = [(random.uniform(0.8, 1.25) * 2 * Math.PI) / period, random.uniform(0, 2 * Math.PI)];
    return (t) => amplitude * Math.sin(rate * t + phase);
  };
  const [x, y, z] = [wave(0.42 * CEILING[0], 13), wave(0.43 * CEILING[1], 21), wave(0.2, 8)];
  const [omega, alpha, kappa] = [wave(25 * DEGREE, 5), wave(20 * DEGREE, 3), wave(90 * DEGREE, 7)];
  return (t) =>
    makePose(
      [CEILING[0] / 2 + x(t), CEILING[1] / 2 + y(t), HEAD_HEIGHT + z(t)],
      turnOf(omega(t), alpha(t), kappa(t) + t / 3),
    );
}
