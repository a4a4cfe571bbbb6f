// The flash interface (RM0368, chapter 3). The core cannot fetch while flash is written, but timers and DMA go on.
import { HERTZ } from '../clock.js';
import { bit, field, Peripheral } from '../peripheral.js';

export const FLASH = { KEYR: 0x04, SR: 0x0c, CR: 0x10 };
export const FLASH_CR = { PG: bit(0), SER: bit(1), SNB_Pos: 3, STRT: bit(16), LOCK: bit(31) };
export const FLASH_KEYS = [0x45670123, 0xcdef89ab];
export const ERASED = 0xff;

const SECTOR_STARTS = [0, 16, 32, 48, 64, 128, 256, 384, 512].map((kilobytes) => 1024 * kilobytes);
/** The datasheet's typical times, 32 bits at a time. */
const ERASE_SECONDS = { 16384: 0.25, 65536: 0.55, 131072: 1 };
const PROGRAM_SECONDS = 16e-6;

export class Flash extends Peripheral {
  lastKey = 0;

  /** `stall(cycles)` halts the core, and `changed()` says that the contents may be new. */
  constructor(memory, { stall, changed }) {
    super(0x400, { [FLASH.CR]: FLASH_CR.LOCK });
    Object.assign(this, { memory, stall, changed });
  }

  erase(sector) {
    const [start, end] = SECTOR_STARTS.slice(sector);
    this.memory.fill(ERASED, start, end);
    this.stall(ERASE_SECONDS[end - start] * HERTZ);
  }

  // Stores to flash are not trapped. ST's library sets PG for each word, so that is where the time is charged.
  writeControl(value) {
    if (value & FLASH_CR.SER && value & FLASH_CR.STRT) this.erase(field(value, FLASH_CR.SNB_Pos, 4));
    if (this.has(FLASH.CR, FLASH_CR.PG) && !(value & FLASH_CR.PG)) this.stall(PROGRAM_SECONDS * HERTZ);
    if (value & FLASH_CR.LOCK) this.changed();
    this.set(FLASH.CR, value & ~FLASH_CR.STRT);
  }

  write(offset, value) {
    if (offset === FLASH.KEYR) {
      if (this.lastKey === FLASH_KEYS[0] && value === FLASH_KEYS[1]) this.clear(FLASH.CR, FLASH_CR.LOCK);
      this.lastKey = value;
    } else if (offset === FLASH.CR) {
      if (!this.has(FLASH.CR, FLASH_CR.LOCK)) this.writeControl(value);
    } else if (offset !== FLASH.SR) this.set(offset, value);
  }
}
