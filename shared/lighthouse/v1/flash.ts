import { abs, Int, Real, real } from '../../math/numeric.js';
import { STATION_HZ } from '../tick-clock.js';
import { flashCode, widthErrorTicks } from './flash-code.js';

/** On real devices the widest pulse is within 81 ticks of nominal in 98 % of flashes. */
const CLEAN_WIDTH_TICKS: Real = 130;

/**
 * One flash, as all diodes together saw it. A weakly lit diode starts late and may end early, so the widest pulse gives
 * both the start and the bits.
 */
export class Flash {
  /** Station ticks in one tick of the input. */
  readonly scale: Real;
  /** One bit for each diode that saw it; 0 while there is no flash. */
  diodes: Int = 0;
  firstStart: Int = 0;
  start: Int = 0;
  private width: Int = 0;

  constructor(clockHz: Int) {
    this.scale = STATION_HZ / real(clockHz);
  }

  add(sensor: Int, start: Int, width: Int): void {
    if (this.diodes === 0) {
      this.firstStart = start;
      this.width = 0;
    }
    this.diodes |= 1 << sensor;
    if (width <= this.width) return;
    this.start = start;
    this.width = width;
  }

  code(): Int {
    return flashCode(real(this.width) * this.scale);
  }

  isClean(): boolean {
    return abs(widthErrorTicks(real(this.width) * this.scale)) < CLEAN_WIDTH_TICKS;
  }

  /** Station ticks from `time` to this flash. */
  ticksAfter(time: Int): Real {
    return real((this.start - time) | 0) * this.scale;
  }
}
