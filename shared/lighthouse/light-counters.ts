// The board reports these arrays as they are, so a field keeps its number for good.
import { Int, Ints, ints } from '../math/numeric.js';

/** Flashes that fit no station's rhythm. Version 2: hits that no station could be found for. */
export const TOTAL_STRAYS: Int = 0;
/** Short pulses while no known laser was on. */
export const TOTAL_OUTSIDE: Int = 1;
/** Hits that came after their sweep had been passed on, or that it had no room for. */
export const TOTAL_LATE: Int = 2;
/** Pulses dropped because their time was far out of order. */
export const TOTAL_STALE: Int = 3;
/** Times that the deck's byte stream lost its framing. */
export const TOTAL_FRAMING: Int = 4;
/** Deck frames whose channel label was overruled. */
export const TOTAL_WRONG_LABELS: Int = 5;
/** Bare version 2 receivers: hits dropped because two stations were due at once. */
export const TOTAL_COLLISIONS: Int = 6;
/** Hits dropped because two stations were on their channel. */
export const TOTAL_SHARED_CHANNEL: Int = 7;
/** Hits whose code was lost because the sampling of the data line had slipped against the timer. */
export const TOTAL_SLIPS: Int = 8;
/** Pulses as long as a version 1 flash. */
export const TOTAL_FLASHES: Int = 9;
export const TOTAL_FIELDS: Int = 10;

export const DIODE_PULSES: Int = 0;
/** Pulses that were part of a station's flash. */
export const DIODE_SYNCS: Int = 1;
export const DIODE_HITS: Int = 2;
/** The sum of the hits' widths, in ticks of 48 MHz whatever the input's clock. */
export const DIODE_HIT_TICKS: Int = 3;
/** Hits after the diode's first in the same sweep. */
export const DIODE_DOUBLE_HITS: Int = 4;
export const DIODE_LOST_EDGES: Int = 5;
/** Pulses longer than any that a station makes. */
export const DIODE_OVERLONG: Int = 6;
/** Bare version 2 receivers: hits during which the data line carried a station's code, stood still, or carried noise. */
export const DIODE_CODES: Int = 7;
export const DIODE_SILENT: Int = 8;
export const DIODE_GARBLED: Int = 9;
export const DIODE_FIELDS: Int = 10;

/** Flashes seen; in version 2, turns. */
export const SLOT_SYNCS: Int = 0;
/** Those missed in short gaps. A station that is hidden for longer adds nothing. */
export const SLOT_LOST_SYNCS: Int = 1;
export const SLOT_SWEEPS: Int = 2;
/** OOTX frames that passed their CRC, and that failed it. */
export const SLOT_GOOD_FRAMES: Int = 3;
export const SLOT_BAD_FRAMES: Int = 4;
export const SLOT_FIELDS: Int = 5;

/** What a decoder saw. Counts only ever go up, and wrap at 2^32. */
export class LightCounters {
  readonly diodeCount: Int;
  readonly totals: Ints = ints(TOTAL_FIELDS);
  /** At `diode * DIODE_FIELDS + field`. */
  readonly diodes: Ints;
  /** At `slot * SLOT_FIELDS + field`. */
  readonly slots: Ints;

  constructor(slotCount: Int, diodeCount: Int) {
    this.diodeCount = diodeCount;
    this.diodes = ints(diodeCount * DIODE_FIELDS);
    this.slots = ints(slotCount * SLOT_FIELDS);
  }

  addToDiode(diode: Int, field: Int, amount: Int): void {
    this.diodes[diode * DIODE_FIELDS + field] += amount;
  }

  addToSlot(slot: Int, field: Int, amount: Int): void {
    this.slots[slot * SLOT_FIELDS + field] += amount;
  }
}
