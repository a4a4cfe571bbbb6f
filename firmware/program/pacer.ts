import { Int, int, max, min, real } from '../../shared/math/numeric.js';
import { CLOCK_HZ, TIMER_UNITS_A_SECOND } from './layout.js';

const NOMINAL_TICKS: Int = CLOCK_HZ / 1000;
/** After a wake that has taken longer, the next comes at once. */
const LONGEST_TICKS: Int = CLOCK_HZ / 50;
/** Shorter waits are mostly the interpreter's own time, and teach nothing. */
const LEAST_TELLING_TICKS: Int = CLOCK_HZ / 250;
/** A late wake lengthens their millisecond by this, and an early one shortens it by 16 times as much: 1 in 17 comes early. */
const STEP_TICKS: Int = 128;
const VERY_LATE_TICKS: Int = CLOCK_HZ / 100;

/**
 * Espruino's timers run off an RC oscillator that may be anywhere from half to one and a half times its rate. This
 * learns their unit against the crystal, since an early wake costs another wake and a late one costs latency.
 */
export class Pacer {
  private unitTicks: Int = NOMINAL_TICKS;
  private wantedTicks: Int = 0;
  private askedAt: Int = 0;
  /** How many wakes in a row have been very late. */
  private lateWakes: Int = 0;

  /** The units of Espruino's timers that give a wake `wantedTicks` after `ticks`. */
  delay(ticks: Int, wantedTicks: Int): Int {
    this.askedAt = ticks;
    this.wantedTicks = min(wantedTicks, LONGEST_TICKS);
    return int((real(this.wantedTicks) / real(this.unitTicks)) * (real(TIMER_UNITS_A_SECOND) / 1000));
  }

  /** At the 2nd very late wake in a row, and again at the 4th, the 8th and so on. */
  keepsComingLate(): boolean {
    return this.lateWakes >= 2 && (this.lateWakes & (this.lateWakes - 1)) === 0;
  }

  wake(ticks: Int): void {
    const lateness: Int = (ticks - this.askedAt - this.wantedTicks) | 0;
    this.lateWakes = lateness > VERY_LATE_TICKS ? this.lateWakes + 1 : 0;
    if (this.wantedTicks < LEAST_TELLING_TICKS) return;
    const unitTicks: Int = this.unitTicks + (lateness < 0 ? -16 * STEP_TICKS : STEP_TICKS);
    this.unitTicks = max(min(unitTicks, NOMINAL_TICKS * 2), NOMINAL_TICKS / 2);
  }
}
