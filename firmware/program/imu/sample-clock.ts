import { Int, int, max, min, Real, real } from '../../../shared/math/numeric.js';

/** The period is corrected over the samples since the start, within these bounds. The upper follows the temperature. */
const SHORTEST_BASE: Real = 24;
const LONGEST_BASE: Real = 4000;
/** No working oscillator is further from the datasheet's rate. */
const WORST_RATE: Real = 1.1;

/**
 * When an IMU took its samples, in ticks of the crystal. Its own oscillator is a percent or two off, and a FIFO tells
 * only how many samples there were by the time it was asked. So the estimate moves whenever an answer contradicts it.
 */
export class SampleClock {
  period: Real = 0;
  /** The next sample is due `ahead` ticks after `origin`. */
  private origin: Int = 0;
  private ahead: Real = 0;
  private base: Real = SHORTEST_BASE;
  private nominal: Real = 0;

  /** The FIFO was emptied at `ticks`. What is known of the rate stays. */
  restart(ticks: Int, nominalPeriod: Real): void {
    if (this.period === 0) this.period = nominalPeriod;
    this.nominal = nominalPeriod;
    this.origin = ticks;
    this.ahead = this.period * 0.5;
  }

  /** At `ticks`, the FIFO held `count` new samples. */
  observe(count: Int, ticks: Int): void {
    const after: Real = this.ahead + this.period * real(count) - real((ticks - this.origin) | 0);
    // The last of them was taken by now, and the one after it was not.
    this.ahead = max(min(after, this.period), 0);
    this.origin = ticks;
    this.base = min(this.base + real(count), LONGEST_BASE);
    const error: Real = max(min(this.ahead - after, this.period), -this.period);
    this.period = max(min(this.period + error / this.base, this.nominal * WORST_RATE), this.nominal / WORST_RATE);
  }

  /** Of the sample that was `back` before the next one. */
  ticksOf(back: Int): Int {
    return (this.origin + int(this.ahead - this.period * real(back))) | 0;
  }
}
