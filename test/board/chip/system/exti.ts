// Interrupts on the edges of pins (RM0368, section 10.2), and the SYSCFG registers that choose each line's port.
import { field, Peripheral } from '../peripheral.js';

export const EXTI = { IMR: 0x00, RTSR: 0x08, FTSR: 0x0c, PR: 0x14 };
export const SYSCFG = { EXTICR1: 0x08 };

/** IRQn, and the lines that share it. */
const INTERRUPTS = [
  [6, 0x0001],
  [7, 0x0002],
  [8, 0x0004],
  [9, 0x0008],
  [10, 0x0010],
  [23, 0x03e0],
  [40, 0xfc00],
];
const PIN_LINES = 0xffff;

export class Exti extends Peripheral {
  syscfg = new Peripheral();

  constructor(nvic, ports) {
    super();
    this.nvic = nvic;
    for (const [index, port] of ports.entries()) {
      for (const pin of port.pins) pin.input.listen((level) => this.onEdge(index, pin.number, level));
    }
  }

  get watchesPins() {
    return this.has(EXTI.IMR, PIN_LINES);
  }

  onEdge(port, line, level) {
    if (!this.has(EXTI.IMR, 1 << line) || !this.has(level ? EXTI.RTSR : EXTI.FTSR, 1 << line)) return;
    if (field(this.syscfg.get(SYSCFG.EXTICR1 + line), 4 * (line & 3), 4) !== port) return;
    this.raise(EXTI.PR, 1 << line);
    this.signal();
  }

  signal() {
    for (const [irq, lines] of INTERRUPTS) this.nvic.setLine(irq, this.has(EXTI.PR, lines & this.get(EXTI.IMR)));
  }

  write(offset, value) {
    if (offset === EXTI.PR) this.clear(offset, value);
    else this.set(offset, value);
    this.signal();
  }
}
