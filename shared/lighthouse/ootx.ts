// OOTX, the slow broadcast of a station's id and calibration. A frame is 17 zeros and a one, then 16-bit words that are
// each followed by a one: the payload's length, the payload padded to whole words, and its CRC-32.
import { Crc32 } from '../math/crc32.js';
import { Bytes, bytes, Int } from '../math/numeric.js';

export const BIT_LOST: Int = -1;

// What a bit completed.
export const OOTX_NOTHING: Int = 0;
/** `payload` holds the id, which no CRC has checked yet. */
export const OOTX_ID: Int = 1;
export const OOTX_FRAME: Int = 2;
export const OOTX_BAD_FRAME: Int = 3;

export const VERSION_1_BYTES: Int = 33;
export const VERSION_2_BYTES: Int = 43;
const MOST_BYTES: Int = 64;
const CRC_BYTES: Int = 4;
const BYTES_THROUGH_ID: Int = 6;
const WORD_BITS: Int = 17;
const HEADER_BITS: Int = 35;
/** Lost bits that are left for the CRC to settle. Each doubles its chance of 2^-32 to pass a wrong frame. */
const MOST_GUESSED: Int = 4;
/** In a cell, above the last three readings of its bit. */
const HEARD: Int = 8;
/** Bit n is the majority of the three bits of n. */
const MAJORITY: Int = 0xe8;

function bodyBits(length: Int): Int {
  return ((length + 1 + CRC_BYTES) >> 1) * WORD_BITS;
}

export function readInt32(from: Bytes, at: Int): Int {
  let value: Int = 0;
  for (let i: Int = 3; i >= 0; i--) {
    const byte: Int = from[at + i];
    value = (value << 8) | byte;
  }
  return value;
}

/**
 * A station repeats one frame without a pause, so bits go into a ring that is one frame long. The ring is complete one
 * frame after any starting point, a lost bit is filled by another repeat, and a flipped one is outvoted.
 */
export class OotxReader {
  readonly payload: Bytes = bytes(MOST_BYTES + CRC_BYTES);
  length: Int;
  private readonly crc: Crc32;
  private readonly cells: Bytes = bytes(HEADER_BITS + bodyBits(MOST_BYTES));
  private cursor: Int = 0;
  /** The cell of the payload's first bit; -1 until a header has been heard. */
  private bodyStart: Int = -1;
  private decoded: boolean = false;
  /** Its low bits stand in for those never heard, and change with each attempt. */
  private guesses: Int = 0;
  private recentBits: Int = -1;
  private headerBitsLeft: Int = 0;

  constructor(usualLength: Int, crc: Crc32) {
    this.length = usualLength;
    this.crc = crc;
  }

  /** Forgets all, for when the bits may now be another station's. */
  reset(): void {
    for (let i: Int = 0; i < this.cells.length; i++) this.cells[i] = 0;
    this.cursor = 0;
    this.bodyStart = -1;
    this.decoded = false;
  }

  /** Takes 0, 1 or BIT_LOST, once for each flash or turn. */
  push(bit: Int): Int {
    const frameBits: Int = HEADER_BITS + bodyBits(this.length);
    const at: Int = this.cursor;
    this.cursor = (at + 1) % frameBits;
    if (bit === BIT_LOST) {
      this.recentBits = -1;
      this.headerBitsLeft = 0;
      return OOTX_NOTHING;
    }
    const cell: Int = this.cells[at];
    this.cells[at] = HEARD | ((cell === 0 ? -bit : (cell << 1) | bit) & 7);
    this.followHeader(bit);
    if (this.bodyStart < 0) return OOTX_NOTHING;

    const position: Int = (this.cursor - this.bodyStart + frameBits) % frameBits;
    if (position % WORD_BITS !== 0) return OOTX_NOTHING;
    const atEnd: boolean = position === frameBits - HEADER_BITS;
    if (atEnd || !this.decoded) {
      this.guesses++;
      const unheard: Int = this.gather(bodyBits(this.length), false);
      // Once a frame has passed, a vote could only bring back an older one.
      if (unheard <= MOST_GUESSED && (this.passes() || (!this.decoded && this.passesByVote()))) {
        this.decoded = true;
        return OOTX_FRAME;
      }
      if (atEnd && unheard === 0) return OOTX_BAD_FRAME;
    }
    const atId: boolean = position === (BYTES_THROUGH_ID >> 1) * WORD_BITS;
    return atId && this.gather(position, false) === 0 ? OOTX_ID : OOTX_NOTHING;
  }

  private followHeader(bit: Int): void {
    this.recentBits = (this.recentBits << 1) | bit;
    if ((this.recentBits & 0x3ffff) === 1) {
      this.headerBitsLeft = WORD_BITS;
      return;
    }
    if (this.headerBitsLeft === 0) return;
    this.headerBitsLeft--;
    // The length's low byte comes first. Its high byte is zero, and the word's closing one follows.
    const length: Int = (this.recentBits >> 9) & 0xff;
    if (this.headerBitsLeft > 0 || (this.recentBits & 0x1ff) !== 1) return;
    if (length < VERSION_1_BYTES || length > MOST_BYTES) return;
    if (length !== this.length) this.reset();
    this.length = length;
    this.bodyStart = this.cursor;
  }

  /** Fills `payload` from the body's first bits, by their latest readings or by vote. Gives how many were never heard. */
  private gather(bitCount: Int, byVote: boolean): Int {
    const frameBits: Int = HEADER_BITS + bodyBits(this.length);
    let filled: Int = 0;
    let unheard: Int = 0;
    for (let word: Int = 0; word < bitCount && unheard <= MOST_GUESSED; word += WORD_BITS) {
      let value: Int = 0;
      for (let i: Int = 0; i < 16; i++) {
        let cell: Int = this.cells[(this.bodyStart + word + i) % frameBits];
        if (cell === 0) cell = -((this.guesses >> unheard++) & 1);
        value = (value << 1) | ((byVote ? MAJORITY >> (cell & 7) : cell) & 1);
      }
      this.payload[filled++] = value >> 8;
      this.payload[filled++] = value & 0xff;
    }
    return unheard;
  }

  private passesByVote(): boolean {
    this.gather(bodyBits(this.length), true);
    return this.passes();
  }

  private passes(): boolean {
    return (this.crc.of(this.payload, 0, this.length) | 0) === readInt32(this.payload, (this.length + 1) & ~1);
  }
}
