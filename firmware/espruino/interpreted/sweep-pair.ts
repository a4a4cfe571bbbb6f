// Finds one station's two sweeps in a burst. Everything is measured against the station's own turn, because the
// clock behind setWatch may be an RC oscillator.

import { STATION_HZ } from '../../../shared/lighthouse/tick-clock.js';
import {
  CODE_AXIS,
  CODE_SKIP,
  CYCLE_TICKS,
  flashCode,
  SHORTEST_FLASH_TICKS,
} from '../../../shared/lighthouse/v1/flash-code.js';
import { abs } from '../../../shared/math/numeric.js';
import { MOST_EDGES } from './burst.js';

export interface SweepPair {
  /** Where the flashes of axis 0 and axis 1 start among the edges. */
  first: number;
  second: number;
  /** The time of a whole turn. */
  turn: number;
  /** 0 or 1 in the order of two stations' flashes; -1 when only one is seen. */
  place: number;
  /** Whether the station takes turns with another. */
  shared: boolean;
}

export const NOMINAL_TURN = (CYCLE_TICKS * 2) / STATION_HZ;
// Shares of a turn.
export const SHORTEST_FLASH = SHORTEST_FLASH_TICKS / (CYCLE_TICKS * 2);
/** Between the longest flash, 0.0081, and the shortest darkness before a partner's, 0.0156. */
const LONGEST_PULSE = 0.0115;
/** The second station flashes 0.025 of a turn after the first, and no hit comes before 0.089. */
const LONGEST_PARTNER_GAP = 0.05;
/** The two rotors of a station keep their own phases, within 0.00075 of a turn. */
const RHYTHM_TOLERANCE = 0.002;

// A function that is kept in a local variable refers to itself through its scope, and is freed only by a garbage
// collection, which takes milliseconds. So the steps below share these instead.
let edges: ArrayLike<number>;
/** Where the flashes start among those edges, latest first. */
let flashes: number[];

/** A lost edge spoils the pairing, and with it the rhythm, for this one burst. */
function findFlashes(list: ArrayLike<number>, found: number[], shortest: number, longest: number): void {
  let at = list.length;
  if (list[at - 1] - list[at - 2] > longest) at--;
  const first = at > MOST_EDGES ? at - MOST_EDGES : 0;
  while (--at > first) if (list[at--] - list[at] > shortest) found.push(at);
}

const skipAndAxis = (at: number, turn: number): number =>
  flashCode(((edges[at + 1] - edges[at]) * (CYCLE_TICKS * 2)) / turn) & (CODE_SKIP | CODE_AXIS);

/** With flash `k` as its first. `step` is the number of stations in sight. */
function pairAt(k: number, step: number, turn: number): SweepPair | undefined {
  const first = flashes[k];
  const second = flashes[k - step];
  const inRhythm = abs((edges[second] - edges[first]) / turn - 0.5) < RHYTHM_TOLERANCE;
  if (!inRhythm || skipAndAxis(second, turn) !== CODE_AXIS) return undefined;
  return {
    first: first,
    second: second,
    turn: turn,
    place: step > 1 ? +(edges[first + 2] - edges[first] > turn * LONGEST_PARTNER_GAP) : -1,
    shared: step > 1 || skipAndAxis(flashes[k - 2], turn) > 0,
  };
}

/** The latest pair that `wanted` takes. `turn` need only be rough. */
export function findPair(
  list: ArrayLike<number>,
  turn: number,
  wanted: (pair: SweepPair) => boolean,
): SweepPair | undefined {
  edges = list;
  flashes = [];
  findFlashes(list, flashes, turn * SHORTEST_FLASH, turn * LONGEST_PULSE);
  // Two flashes take a whole turn with one station, and half of one with two.
  const step = list[flashes[1]] - list[flashes[3]] < turn * 0.75 ? 2 : 1;
  let k = step * 2 - 1;
  let pair: SweepPair | undefined;
  while (!(pair && wanted(pair)) && ++k < flashes.length) {
    turn = list[flashes[k - step * 2]] - list[flashes[k]];
    pair = skipAndAxis(flashes[k], turn) ? undefined : pairAt(k, step, turn);
  }
  return k < flashes.length ? pair : undefined;
}
