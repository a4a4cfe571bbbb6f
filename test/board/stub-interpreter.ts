// The little of Espruino that a compiled core calls, for a chip with no image.
import * as LAYOUT from '../../firmware/program/layout.js';
import { FLASH_BASE, SRAM_BASE } from './chip/memory-map.js';
import { Peripheral } from './chip/peripheral.js';

/** No peripheral of the chip is here. The first word is the timer's interval, and the second the text's length. */
export const MAILBOX = 0x40008000;
const LENGTH_OFFSET = 4;
const CODE_OFFSET = 0x1000;
// Each of the interpreter's functions gives back its first argument: bx lr; nop
const IDENTITY = 0xbf004770;
const EXPORT_COUNT = 17;
const [NO_CONSOLE, USB, SERIAL1] = [0, 1, 2];

export class StubInterpreter extends Peripheral {
  /** `links` and `output` are the core's addresses of those. */
  constructor(chip, { links, output }, onData) {
    super(8);
    Object.assign(this, { sram: chip.core.sram, links, output, onData });
    const table = new Array(EXPORT_COUNT).fill((FLASH_BASE + CODE_OFFSET) | 1);
    chip.core.flash.set(Buffer.from(Uint32Array.of(IDENTITY, ...table).buffer), CODE_OFFSET);
    chip.bus.attach(MAILBOX, this);
    this.link(LAYOUT.LINK_EXPORTS, FLASH_BASE + CODE_OFFSET + 4);
    this.link(LAYOUT.LINK_WRITE, table[0]);
    this.link(LAYOUT.LINK_INTERVAL, MAILBOX);
    this.link(LAYOUT.LINK_TEXT, MAILBOX + LENGTH_OFFSET - LAYOUT.ARRAY_LENGTH_OFFSET);
    this.link(LAYOUT.LINK_GET_CONSOLE, 1);
    this.link(LAYOUT.LINK_SERIAL1, SERIAL1);
  }

  get intervalSeconds() {
    return this.get(0) / LAYOUT.TIMER_UNITS_A_SECOND;
  }

  link(index, value) {
    this.sram.writeUInt32LE(value, this.links - SRAM_BASE + 4 * index);
  }

  /** `USB`, `Serial1` or nothing. A look-up in the global object gives that link itself. */
  setConsole(name) {
    this.link(LAYOUT.LINK_GLOBAL, { USB, Serial1: SERIAL1 }[name] ?? NO_CONSOLE);
  }

  // The length comes in two bytes, just before the call that writes.
  write(offset, value) {
    this.set(offset, value);
    if (offset !== LENGTH_OFFSET) return;
    this.halfWritten = !this.halfWritten;
    const start = this.output - SRAM_BASE;
    if (!this.halfWritten) this.onData(Buffer.from(this.sram.subarray(start, start + value)));
  }
}
