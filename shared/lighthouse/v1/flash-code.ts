// The arithmetic of version 1 light. Widths and times here are in ticks of 48 MHz, the station's own unit.
import { Int, int, PI, Real } from '../../math/numeric.js';

/** Half a turn of a rotor: the time from one flash of a station to its next. */
export const CYCLE_TICKS: Real = 400000;
/** Sweeps reach about 2000 ticks on real devices, and the shortest flash is 3000. */
export const SHORTEST_FLASH_TICKS: Real = 2600;

/** A flash of code n lasts `CODE_ZERO_TICKS + n * CODE_STEP_TICKS`. */
export const CODE_ZERO_TICKS: Real = 3000;
export const CODE_STEP_TICKS: Real = 500;

export const CODE_AXIS: Int = 1;
export const CODE_DATA: Int = 2;
export const CODE_SKIP: Int = 4;

/** The three bits of a flash, from the nearest of those widths, for the interpreted engine, which learns no bias. */
export function flashCode(widthTicks: Real): Int {
  const code: Int = int((widthTicks - 2750) / 500);
  return code > 7 ? 7 : code;
}

/** The rotor points straight ahead a quarter of a turn after the flash begins. Both times are in any one unit. */
export function angleAfterFlash(delay: Real, turn: Real): Real {
  return (delay / turn - 0.25) * PI * 2;
}
