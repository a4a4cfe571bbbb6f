// The interrupt controller (ARMv7-M). Exceptions have their numbers in the vector table: 16 more than ST's IRQn.
import { field, Peripheral } from '../peripheral.js';

export const NVIC = { ISER: 0x000, ICER: 0x080, ISPR: 0x100, ICPR: 0x180, IPR: 0x300 };
export const FIRST_IRQ = 16;
export const SYSTICK_EXCEPTION = 15;

const BANK_BYTES = 0x80;
/** The STM32F4 implements the top four bits of each priority. */
const PRIORITY_BITS = 0xf0;

export class Nvic extends Peripheral {
  pending = new Set();
  asserted = new Set();
  /** The exceptions that are being handled, innermost last. */
  active = [];
  systickPriority = 0;

  constructor() {
    super(0x400);
  }

  /** Sets the level of a peripheral's line. A line that is still high when its handler returns is pending again. */
  setLine(irq, high) {
    const exception = FIRST_IRQ + irq;
    if (!high) this.asserted.delete(exception);
    else if (!this.asserted.has(exception)) {
      this.asserted.add(exception);
      this.pending.add(exception);
    }
  }

  isEnabled(exception) {
    const irq = exception - FIRST_IRQ;
    return irq < 0 || this.has(NVIC.ISER + 4 * (irq >> 5), 1 << (irq & 31));
  }

  priority(exception) {
    const irq = exception - FIRST_IRQ;
    return (irq < 0 ? this.systickPriority : field(this.get(NVIC.IPR + irq), 8 * (irq & 3), 8)) & PRIORITY_BITS;
  }

  /** The exception that should preempt what is running, or 0. */
  due() {
    if (this.pending.size === 0) return 0;
    let due = 0;
    let limit = this.active.length > 0 ? this.priority(this.active.at(-1)) : Infinity;
    for (const exception of this.pending) {
      const priority = this.priority(exception);
      if (this.isEnabled(exception) && (priority < limit || (priority === limit && exception < due))) {
        due = exception;
        limit = priority;
      }
    }
    return due;
  }

  enter(exception) {
    this.pending.delete(exception);
    this.active.push(exception);
  }

  leave() {
    const exception = this.active.pop();
    if (this.asserted.has(exception)) this.pending.add(exception);
  }

  read(offset) {
    return this.get(offset < NVIC.ISPR ? offset % BANK_BYTES : offset);
  }

  write(offset, value) {
    const word = offset % BANK_BYTES;
    if (offset >= NVIC.IPR) this.set(offset, value);
    else if (offset < NVIC.ICER) this.raise(word, value);
    else if (offset < NVIC.ISPR) this.clear(word, value);
    else this.writePending(FIRST_IRQ + 8 * word, value, offset < NVIC.ICPR);
  }

  writePending(first, bits, pending) {
    for (let index = 0; index < 32; index++) {
      if (!field(bits, index, 1)) continue;
      if (pending) this.pending.add(first + index);
      else if (!this.asserted.has(first + index)) this.pending.delete(first + index);
    }
  }
}
