// Bursts of rows in an angle file, and what their pattern tells.

import { STATION_HZ } from '../../../shared/lighthouse/tick-clock.js';
import { CYCLE_TICKS } from '../../../shared/lighthouse/v1/flash-code.js';
import { mean } from '../../math/statistics.js';
import type { Hit } from './sweep-writer.js';

/** The rows of one station that were logged together. */
export interface Burst {
  key: number;
  time: number;
  sweeps: [Hit[], Hit[]];
}

/** Real bursts last up to 0.8 ms. The two sweeps of a station are at least 2.5 ms apart. */
export const BURST_SECONDS = 0.002;
export const CYCLE_SECONDS = CYCLE_TICKS / STATION_HZ;

export const isPair = ({ sweeps }: Burst): boolean => sweeps[0].length > 0 && sweeps[1].length > 0;
export const meanAngle = (hits: readonly Hit[]): number => mean(hits.map(({ angle }) => angle));

function repeats(burst: Burst, earlier: Burst | undefined): boolean {
  return burst.sweeps.every((hits, axis) =>
    hits.every((hit) => earlier?.sweeps[axis].some(({ diode, angle }) => diode === hit.diode && angle === hit.angle)),
  );
}

/** To cross two stations' beams, a Crazyflie logs one station's old angles again beside the other's new ones. */
export function withoutRepeats(bursts: readonly Burst[]): Burst[] {
  const latest: Burst[] = [];
  const repeated = bursts.map((burst) => {
    const same = repeats(burst, latest[burst.key]);
    latest[burst.key] = burst;
    return same;
  });
  const isNewBeside = (at: number, time: number): boolean =>
    repeated[at] === false && Math.abs(bursts[at].time - time) < BURST_SECONDS;
  return bursts.filter(({ time }, at) => !(repeated[at] && (isNewBeside(at - 1, time) || isNewBeside(at + 1, time))));
}

/** Version 1 turns 60 times a second and version 2 from 50 to 54 times. Undefined when the rows show neither. */
export function versionByRate(bursts: readonly Burst[]): 1 | 2 | undefined {
  const latest: number[] = [];
  const votes = [0, 0];
  for (const { key, time, sweeps } of bursts) {
    if (sweeps[0].length === 0) continue;
    const turns = (time - latest[key]) / (2 * CYCLE_SECONDS);
    latest[key] = time;
    if (Math.abs(turns - 1) < 0.05 || Math.abs(turns - 2) < 0.05) votes[0]++;
    else if (turns > 1.07 && turns < 1.23) votes[1]++;
  }
  if (Math.max(...votes) <= Math.min(...votes) * 4 + 4) return undefined;
  return votes[0] > votes[1] ? 1 : 2;
}
