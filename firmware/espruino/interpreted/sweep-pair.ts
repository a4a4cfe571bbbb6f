// Finds one station's two sweeps in a burst. Everything is measured against the station's own turn, because the
// clock behind setWatch may be an RC oscillator.
import {
  angleAfterFlash,
  CODE_AXIS,
  CODE_SKIP,
  CYCLE_TICKS,
  flashCode,
  SHORTEST_FLASH_TICKS,
  STATION_HZ,
} from '../../../shared/lighthouse/flash-code.js';
import type { Burst } from './burst.js';

export interface SweepPair {
  /** The starts of the flashes of axis 0 and axis 1, and the time of a whole turn. */
  first: number;
  second: number;
  turn: number;
  /** 0 or 1 in the order of two stations' flashes; -1 when only one is seen. */
  place: number;
  /** Whether the station takes turns with another. */
  shared: boolean;
}

export const NOMINAL_TURN = (CYCLE_TICKS * 2) / STATION_HZ;
// Shares of a turn.
const SHORTEST_FLASH = SHORTEST_FLASH_TICKS / (CYCLE_TICKS * 2);
/** Between the longest flash, 0.0081, and the shortest darkness before a partner's, 0.0156. */
const LONGEST_PULSE = 0.0115;
const LONGEST_PARTNER_GAP = 0.1;
/** The two rotors of a station keep their own phases, within 0.00075 of a turn. */
const RHYTHM_TOLERANCE = 0.002;
const LASER_ON = 0.08;
const LASER_OFF = 0.44;

/** The latest pair that `wanted` takes. `turn` need only be rough. */
export function findPair(
  edges: ArrayLike<number>,
  turn: number,
  wanted: (pair: SweepPair) => boolean,
): SweepPair | undefined {
  const shortest = turn * SHORTEST_FLASH;
  const longest = turn * LONGEST_PULSE;
  // Both latest first.
  const starts: number[] = [];
  const widths: number[] = [];
  for (let i = edges.length - 1, width = 0; i > 0; i--) {
    width = edges[i] - edges[i - 1];
    if (width > shortest && width < longest) widths[starts.push(edges[--i]) - 1] = width;
  }
  const follows = (k: number): boolean => starts[k] - starts[k + 1] < turn * LONGEST_PARTNER_GAP;
  const step = follows(1) || follows(2) ? 2 : 1;
  for (let k = step * 2; k < starts.length; k++) {
    const measured = starts[k - step * 2] - starts[k];
    const scale = (CYCLE_TICKS * 2) / measured;
    if (flashCode(widths[k] * scale) & (CODE_SKIP | CODE_AXIS)) continue;
    const pair = {
      first: starts[k],
      second: starts[k - step],
      turn: measured,
      place: step > 1 ? +!follows(k - 1) : -1,
      shared: (flashCode(widths[k - step * 2] * scale) & CODE_SKIP) > 0,
    };
    const inRhythm = Math.abs((pair.second - pair.first) / measured - 0.5) < RHYTHM_TOLERANCE;
    if (inRhythm && (flashCode(widths[k - step] * scale) & (CODE_SKIP | CODE_AXIS)) === CODE_AXIS && wanted(pair))
      return pair;
  }
  return undefined;
}

/** The index of the last edge before `time`, or -1. */
function lastBefore(edges: ArrayLike<number>, time: number): number {
  let at = -1;
  for (let step = 64; step; step >>= 1) if (edges[at + step] < time) at += step;
  return at;
}

/** Writes the four diodes' angles in the sweep after a flash. False unless each has just one hit. */
export function readAngles(out: number[], burst: Burst, flash: number, turn: number, leadingOnly: boolean): boolean {
  let width = 0;
  const hits = burst.map((edges) => {
    const start = edges[lastBefore(edges, flash + turn * LASER_ON) + 1];
    const length = edges[lastBefore(edges, flash + turn * LASER_OFF)] - start;
    if (length > 0) width = length;
    if (!(length < turn * SHORTEST_FLASH && (leadingOnly ? length >= 0 : length > 0))) return 0;
    return leadingOnly ? start : start + length / 2;
  });
  // The one diode that has both edges lends its width to the others.
  const origin = leadingOnly ? flash - width / 2 : flash;
  for (let i = 0; i < 4; i++) out[i] = angleAfterFlash(hits[i] - origin, turn);
  return hits.indexOf(0) < 0;
}
