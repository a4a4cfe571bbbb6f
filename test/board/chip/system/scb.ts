// The system control block (ARMv7-M).
import { Peripheral } from '../peripheral.js';

export const SCB = { CPUID: 0x00, ICSR: 0x04, VTOR: 0x08, SHPR3: 0x20 };

const CORTEX_M4_R0P1 = 0x410fc241;

export class SystemControl extends Peripheral {
  constructor(nvic) {
    super(0x90, { [SCB.CPUID]: CORTEX_M4_R0P1 });
    this.nvic = nvic;
  }

  read(offset) {
    return offset === SCB.ICSR ? (this.nvic.active.at(-1) ?? 0) : this.get(offset);
  }

  write(offset, value) {
    if (offset !== SCB.CPUID) this.set(offset, value);
    if (offset === SCB.SHPR3) this.nvic.systickPriority = value >>> 24;
  }
}
