// The little of Espruino that a compiled core calls, for a chip with no image. Most functions give back their argument.
import * as LAYOUT from '../../firmware/program/layout.js';
import { FLASH_BASE, SRAM_BASE } from './chip/memory-map.js';
import { Peripheral } from './chip/peripheral.js';

/** No peripheral of the chip is here. The first word takes each timeout, and the second the length of each write. */
export const MAILBOX = 0x40008000;
const CODE_OFFSET = 0x1000;
// bx lr; nop; ldr r2, mailbox; str r1, [r2]; bx lr; nop
const CODE = [0xbf004770, 0x60114a01, 0xbf004770, MAILBOX];
const [IDENTITY, POST_DOUBLE] = [0, 4].map((offset) => (FLASH_BASE + CODE_OFFSET + offset) | 1);
const JSV_NEW_FROM_FLOAT = 5;
const EXPORT_COUNT = 17;
const [NO_CONSOLE, USB, SERIAL1] = [0, 1, 2];

export class StubInterpreter extends Peripheral {
  timeoutMilliseconds = 0;

  /** `links` and `output` are the core's addresses of those. */
  constructor(chip, { links, output }, onData) {
    super(8);
    Object.assign(this, { sram: chip.core.sram, links, output, onData });
    const table = Array.from({ length: EXPORT_COUNT }, (_, at) => (at === JSV_NEW_FROM_FLOAT ? POST_DOUBLE : IDENTITY));
    chip.core.flash.set(Buffer.from(Uint32Array.from([...CODE, ...table]).buffer), CODE_OFFSET);
    chip.bus.attach(MAILBOX, this);
    this.link(LAYOUT.LINK_EXPORTS, FLASH_BASE + CODE_OFFSET + 4 * CODE.length);
    this.link(LAYOUT.LINK_TEXT, MAILBOX);
    this.link(LAYOUT.LINK_GET_CONSOLE, 1);
    this.link(LAYOUT.LINK_SERIAL1, SERIAL1);
  }

  link(index, value) {
    this.sram.writeUInt32LE(value, this.links - SRAM_BASE + 4 * index);
  }

  /** `USB`, `Serial1` or nothing. A look-up in the global object gives that link itself. */
  setConsole(name) {
    this.link(LAYOUT.LINK_GLOBAL, { USB, Serial1: SERIAL1 }[name] ?? NO_CONSOLE);
  }

  write(offset, value) {
    const start = this.output - SRAM_BASE;
    if (offset > 0) this.onData(Buffer.from(this.sram.subarray(start, start + value)));
    else [this.timeoutMilliseconds] = new Float64Array(Uint32Array.of(0, value).buffer);
  }
}
