import { Bytes, Int, Ints, ints } from './numeric.js';

/** 0xEDB88320, as a signed integer. */
const POLYNOMIAL: Int = -0x12477ce0;

/** zlib's CRC-32. Its table is made on first use, because the board has more RAM than flash. */
export class Crc32 {
  private readonly table: Ints = ints(256);

  /** Of the bytes from `start` up to `end`, as a signed integer. */
  of(data: Bytes, start: Int, end: Int): Int {
    const table: Ints = this.table;
    if (table[1] === 0) this.fill();
    let crc: Int = -1;
    for (let at: Int = start; at < end; at++) crc = (crc >>> 8) ^ table[(crc ^ data[at]) & 255];
    return ~crc;
  }

  private fill(): void {
    for (let byte: Int = 0; byte < 256; byte++) {
      let remainder: Int = byte;
      for (let bit: Int = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (-(remainder & 1) & POLYNOMIAL);
      this.table[byte] = remainder;
    }
  }
}
