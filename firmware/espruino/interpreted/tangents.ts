import { angleAfterFlash } from '../../../shared/lighthouse/v1/flash-code.js';
import { tan } from '../../../shared/math/numeric.js';
import type { Burst } from './burst.js';
import { SHORTEST_FLASH, type SweepPair } from './sweep-pair.js';

// Shares of a turn after the flash.
const LASER_ON = 0.08;
const LASER_OFF = 0.44;

/** Appends each diode's tangent in the sweep after a flash. False unless each has just one hit. */
function readSweep(
  out: number[],
  burst: Burst,
  own: ArrayLike<number>,
  flashAt: number,
  turn: number,
  leadingOnly: boolean,
): boolean {
  const flash = own[flashAt];
  const opens = flash + turn * LASER_ON;
  const closes = flash + turn * LASER_OFF;
  const widest = turn * SHORTEST_FLASH;
  const ownHit = flashAt + (own[flashAt + 2] < opens ? 4 : 2);
  // With leading edges alone, the reference diode lends its width to the others.
  const lent = leadingOnly ? own[ownHit + 1] - own[ownHit] : 0;
  // All diodes have their edges at about the same times, so each has its hit about as far through its list.
  const share = ownHit / own.length;
  return burst.every((edges) => {
    let at = (edges.length * share) | 0;
    while (edges[at] > opens) at--;
    while (edges[++at] < opens);
    const start = edges[at];
    while (edges[++at] < closes);
    const width = lent || edges[at - 1] - start;
    out.push(tan(angleAfterFlash(start + width / 2 - flash, turn)));
    return width && width < widest && start < closes;
  });
}

/** Each diode's tangent coordinates: x0, y0, x1, y1, ... `own` has the reference diode's edges. */
export function readTangents(
  burst: Burst,
  own: ArrayLike<number>,
  pair: SweepPair,
  leadingOnly: boolean,
): number[] | undefined {
  const t: number[] = [];
  if (!readSweep(t, burst, own, pair.first, pair.turn, leadingOnly)) return undefined;
  if (!readSweep(t, burst, own, pair.second, pair.turn, leadingOnly)) return undefined;
  return [-t[0], t[4], -t[1], t[5], -t[2], t[6], -t[3], t[7]];
}
