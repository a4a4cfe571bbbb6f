import type { Random } from '../math/random.js';
import type { Vector } from '../math/vector.js';

const BANDS = [0.5, 1, 1.8];

/** Each axis stays within +-amplitude. Its sines lie at random around `hertz` and share no period, so nothing repeats. */
export function wanderInSpace(random: Random, amplitude: number, hertz: number): (t: number) => Vector {
  const sine = (band: number) => ({
    rate: 2 * Math.PI * hertz * band * random.uniform(0.8, 1.2),
    phase: random.uniform(0, 2 * Math.PI),
  });
  const axes = [0, 1, 2].map(() => BANDS.map(sine));
  const along = (axis: number, t: number): number =>
    (axes[axis].reduce((sum, { rate, phase }) => sum + Math.sin(rate * t + phase), 0) * amplitude) / BANDS.length;
  return (t) => [along(0, t), along(1, t), along(2, t)];
}
