// The 24-bit system timer (ARMv7-M).

import { bit, Peripheral } from '../peripheral.js';
import { SYSTICK_EXCEPTION } from './nvic.js';

export const SYST = { CSR: 0x0, RVR: 0x4, CVR: 0x8 };
export const SYST_CSR = { ENABLE: bit(0), TICKINT: bit(1), CLKSOURCE: bit(2) };

const RELOAD_MASK = 0xffffff;
/** On an STM32F4 the external reference is HCLK / 8. */
const EXTERNAL_DIVIDER = 8;

export class SysTick extends Peripheral {
  constructor(clock, nvic) {
    super(0x10);
    this.clock = clock;
    this.nvic = nvic;
    this.zero = clock.alarm(() => {
      if (this.has(SYST.CSR, SYST_CSR.TICKINT)) nvic.pending.add(SYSTICK_EXCEPTION);
      this.countFrom(0);
    });
  }

  get divider() {
    return this.has(SYST.CSR, SYST_CSR.CLKSOURCE) ? 1 : EXTERNAL_DIVIDER;
  }

  get value() {
    if (!this.has(SYST.CSR, SYST_CSR.ENABLE)) return this.get(SYST.CVR);
    return Math.ceil((this.zero.time - this.clock.now) / this.divider) % (this.get(SYST.RVR) + 1);
  }

  countFrom(value) {
    this.set(SYST.CVR, value);
    if (this.has(SYST.CSR, SYST_CSR.ENABLE)) this.zero.after((value || this.get(SYST.RVR) + 1) * this.divider);
    else this.zero.cancel();
  }

  // A real core would have taken the exception before it could see the reloaded count. This one takes it late.
  read(offset) {
    if (offset !== SYST.CVR) return this.get(offset);
    return this.nvic.due() === SYSTICK_EXCEPTION ? 1 : this.value;
  }

  write(offset, value) {
    const count = offset === SYST.CVR ? 0 : this.value;
    this.set(offset, value & RELOAD_MASK);
    this.countFrom(count);
  }
}
