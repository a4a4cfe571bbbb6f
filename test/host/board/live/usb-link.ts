import { BoardTimer } from '../../../../host/board/live/board-timer.js';
import { Random } from '../../../../host/math/random.js';

/**
 * The errors of the host's time for each pose of a board whose crystal is `drift` fast, and swings by 5 ppm as it warms
 * and cools. A pose waits on the board for the `age` that it states, then for USB's next frame, then for the host,
 * which is busy for 20 ms now and then, and for a whole second once a minute. The board restarts at each of `restarts`.
 */
export function hostTimeErrors({ seconds, drift, rate = 120, restarts = [], seed = 1 }) {
  const random = new Random(seed);
  const timer = new BoardTimer();
  const errors = [];
  let [t, arrival, since] = [0, 0, 0];
  const pending = [...restarts];
  for (let now = 0; now < seconds; now += 1 / rate) {
    if (now > pending[0]) {
      timer.observe({ kind: 'link', state: 'lost', port: '' }, pending.shift());
      [now, t, since] = [now + 2, 0, 0];
    }
    t += (1 + drift + 5e-6 * Math.sin(now / 100)) / rate;
    since += 1 / rate;
    const age = random.uniform(0.0015, 0.004);
    const busy = random.uniform() < 0.02 ? random.uniform(0, 0.02) : 0;
    const stalled = now % 60 > 59 ? 60 - (now % 60) : 0;
    const delay = age + random.uniform(0, 0.001) + 0.0001 - 0.0003 * Math.log(1 - random.uniform()) + busy + stalled;
    arrival = Math.max(arrival, now + delay);
    timer.observe({ kind: 'pose', pose: { t }, age }, arrival);
    errors.push({ since, error: timer.hostTimeOf(t) - now });
  }
  return { errors, totals: timer.totals };
}

/** The worst, in seconds, once a board has been heard for `settling` seconds. */
export const worstAfter = (errors, settling) =>
  errors.reduce((worst, { since, error }) => (since > settling ? Math.max(worst, Math.abs(error)) : worst), 0);
