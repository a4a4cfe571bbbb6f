import { Crc32 } from '../math/crc32.js';
import { Instant } from '../math/instant.js';
import { abs, Bytes, bytes, Int, Ints, int, quotient, Real, Reals, real } from '../math/numeric.js';
import { CHECK_GROUPS, FRAME_MARK, GROUP_BITS, GROUP_MARK } from './frame-layout.js';

/** Goes up only for a change that an older reader would misread. New kinds, keys and trailing fields do not need it. */
export const PROTOCOL_VERSION: Int = 1;

export const SPACE: Int = 32;
export const COMMA: Int = 44;
export const EQUALS: Int = 61;
const DOLLAR: Int = 36;
const STAR: Int = 42;
const MINUS: Int = 45;
const POINT: Int = 46;
const DIGIT_0: Int = 48;
const LETTER_A: Int = 97;
const CAPITAL_P: Int = 80;
const RETURN: Int = 13;
export const LINE_FEED: Int = 10;

/** Seven decimal places are as fine as a float32 near 1, and nine keep every broadcast float16 apart. */
export const PLACES: Int = 7;
export const CALIBRATION_PLACES: Int = 9;
const TIME_PLACES: Int = 6;
/** Larger numbers would overflow an Int. */
const LARGEST_DECIMAL: Real = 1e9;

/**
 * Writes lines of the form `$P1 kind fields*crc`, and frames, into a buffer. A line that does not fit, or that would hold a NaN, is
 * dropped whole and counted. The methods that write a field take the character that goes before it.
 */
export class LineWriter {
  readonly buffer: Bytes;
  /** How many bytes of whole lines wait at the start of `buffer`. */
  length: Int = 0;
  dropped: Int = 0;
  /** Where the open line goes on. Past the buffer's end, the line is spoilt. */
  private at: Int = 0;
  private readonly crc: Crc32 = new Crc32();

  constructor(capacity: Int) {
    this.buffer = bytes(capacity);
  }

  /** Forgets the first `count` bytes, once they are sent. Call it between lines. */
  consume(count: Int): void {
    const buffer: Bytes = this.buffer;
    this.length -= count;
    for (let i: Int = 0; i < this.length; i++) buffer[i] = buffer[i + count];
  }

  begin(kind: Int): void {
    this.at = this.length;
    this.put(DOLLAR);
    this.integer(CAPITAL_P, PROTOCOL_VERSION);
    this.word(SPACE, kind);
  }

  end(): void {
    const crc: Int = this.checksum();
    this.put(STAR);
    this.digits(crc, 16, 8);
    this.put(RETURN);
    this.close();
  }

  /** Gives where in the buffer to write so many bytes, or -1 when they do not fit. */
  beginFrame(count: Int): Int {
    this.at = this.length;
    this.put(FRAME_MARK);
    this.at += count;
    return this.at <= this.buffer.length ? this.length + 1 : -1;
  }

  endFrame(): void {
    const crc: Int = this.checksum();
    for (let i: Int = 0; i < CHECK_GROUPS; i++) this.put(((crc >> (i * GROUP_BITS)) & (GROUP_MARK - 1)) | GROUP_MARK);
    this.close();
  }

  put(character: Int): void {
    if (this.at < this.buffer.length) this.buffer[this.at] = character;
    this.at++;
  }

  /** The last `width` digits of `value` as an unsigned number. The radix is even. */
  digits(value: Int, radix: Int, width: Int): void {
    const buffer: Bytes = this.buffer;
    const start: Int = this.at;
    this.at += width;
    if (this.at > buffer.length) return;
    let rest: Int = value;
    for (let at: Int = start + width - 1; at >= start; at--) {
      const higher: Int = unsignedQuotient(rest, radix);
      const digit: Int = (rest - higher * radix) | 0;
      buffer[at] = digit < 10 ? digit + DIGIT_0 : digit + (LETTER_A - 10);
      rest = higher;
    }
  }

  word(before: Int, word: Int): void {
    this.put(before);
    this.natural(word, 36);
  }

  integer(before: Int, value: Int): void {
    this.put(before);
    if (value < 0) this.put(MINUS);
    this.natural(value < 0 ? -value : value, 10);
  }

  /** For what wraps at 2^32: counts and clock ticks. */
  unsigned(before: Int, value: Int): void {
    this.put(before);
    this.natural(value, 10);
  }

  decimal(before: Int, value: Real, places: Int): void {
    const size: Real = abs(value);
    this.put(before);
    if (value < 0) this.put(MINUS);
    if (size < LARGEST_DECIMAL) this.fixedPoint(int(size), size - real(int(size)), places);
    else this.at += this.buffer.length;
  }

  time(instant: Instant): void {
    this.put(SPACE);
    if (instant.whole >= 0) this.fixedPoint(instant.whole, instant.fraction, TIME_PLACES);
    else {
      this.put(MINUS);
      this.fixedPoint(-instant.whole - 1, -instant.fraction + 1, TIME_PLACES);
    }
  }

  /** `before` goes before the first value, and `between` before the others. */
  decimals(before: Int, between: Int, values: Reals): void {
    for (let i: Int = 0; i < values.length; i++) this.decimal(i === 0 ? before : between, values[i], PLACES);
  }

  /** ` key=value` */
  count(key: Int, value: Int): void {
    this.word(SPACE, key);
    this.unsigned(EQUALS, value);
  }

  /** ` key=value,value,...`, once for each row of `width` values. */
  rows(key: Int, values: Ints, width: Int): void {
    for (let i: Int = 0; i < values.length; i++) {
      if (i % width === 0) this.count(key, values[i]);
      else this.unsigned(COMMA, values[i]);
    }
  }

  /** Of all that follows the first character. */
  private checksum(): Int {
    return this.at < this.buffer.length ? this.crc.of(this.buffer, this.length + 1, this.at) : 0;
  }

  private close(): void {
    this.put(LINE_FEED);
    if (this.at <= this.buffer.length) this.length = this.at;
    else this.dropped++;
  }

  /** With as many digits as it needs. */
  private natural(value: Int, radix: Int): void {
    let width: Int = 1;
    for (let rest: Int = unsignedQuotient(value, radix); rest !== 0; rest = quotient(rest, radix)) width++;
    this.digits(value, radix, width);
  }

  /** With at least four places. */
  private fixedPoint(whole: Int, fraction: Real, places: Int): void {
    let scale: Int = 10000;
    for (let place: Int = 4; place < places; place++) scale *= 10;
    const units: Int = int(fraction * real(scale) + 0.5);
    this.natural(units < scale ? whole : whole + 1, 10);
    this.put(POINT);
    this.digits(units, 10, places);
  }
}

/** Halving both sides first keeps the division signed, which is the only kind that the core has. */
function unsignedQuotient(value: Int, evenRadix: Int): Int {
  return quotient(value >>> 1, evenRadix >> 1);
}
