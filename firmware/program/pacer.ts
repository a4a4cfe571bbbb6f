import { Int, max, min, Real, real } from '../../shared/math/numeric.js';
import { CLOCK_HZ } from './layout.js';

const NOMINAL_TICKS: Int = CLOCK_HZ / 1000;
/** Espruino's shortest timeout. */
const LEAST_MILLISECONDS: Real = 0.1;
/** Shorter waits are mostly the interpreter's own time, and teach nothing. */
const LEAST_TELLING_TICKS: Int = CLOCK_HZ / 250;
/** A late wake lengthens the unit by this, and an early one shortens it by 16 times as much: 1 in 17 comes early. */
const STEP_TICKS: Int = 128;

/**
 * Espruino's timers run off an RC oscillator that may be anywhere from half to one and a half times its rate. This
 * learns their unit against the crystal, since an early wake costs another wake and a late one costs latency.
 */
export class Pacer {
  private unitTicks: Int = NOMINAL_TICKS;
  private wantedTicks: Int = 0;
  private askedAt: Int = 0;

  /** The timeout that gives a wake in `wantedTicks`, in Espruino's milliseconds. */
  delay(ticks: Int, wantedTicks: Int): Real {
    this.askedAt = ticks;
    this.wantedTicks = wantedTicks;
    return max(real(wantedTicks) / real(this.unitTicks), LEAST_MILLISECONDS);
  }

  wake(ticks: Int): void {
    if (this.wantedTicks < LEAST_TELLING_TICKS) return;
    const early: boolean = ((ticks - this.askedAt) | 0) < this.wantedTicks;
    const unitTicks: Int = this.unitTicks + (early ? -16 * STEP_TICKS : STEP_TICKS);
    this.unitTicks = max(min(unitTicks, NOMINAL_TICKS * 2), NOMINAL_TICKS / 2);
  }
}
