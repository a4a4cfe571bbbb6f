const [MINUS, POINT, DIGIT_0] = Buffer.from('-.0');
/** Up to this many digits, dividing two exact doubles gives the same as JSON.parse. */
const MOST_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: MOST_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** Reads the numbers out of JSON that differs from a sample only in its numbers, several times as fast as JSON.parse. */
export class JsonTemplate {
  /** Those of the last match, in order. */
  readonly numbers: Float64Array;
  private readonly literals: Uint8Array[];

  /** Each number of the sample is 0, and none of its text has a 0. */
  constructor(sample: object) {
    this.literals = JSON.stringify(sample)
      .split('0')
      .map((literal) => Buffer.from(literal));
    this.numbers = new Float64Array(this.literals.length - 1);
  }

  /** False for any other text, and for numbers with an exponent or very many digits. */
  matches(bytes: Uint8Array): boolean {
    let at = 0;
    for (let index = 0; at >= 0; index++) {
      const literal = this.literals[index];
      for (let i = 0; i < literal.length; i++) if (bytes[at++] !== literal[i]) return false;
      if (index === this.numbers.length) return at === bytes.length;
      at = this.readNumber(bytes, at, index);
    }
    return false;
  }

  /** Returns where the number ends, or -1. */
  private readNumber(bytes: Uint8Array, start: number, index: number): number {
    const negative = bytes[start] === MINUS;
    let at = negative ? start + 1 : start;
    let value = 0;
    let digits = 0;
    let beforePoint = -1;
    for (; at < bytes.length; at++) {
      const digit = bytes[at] - DIGIT_0;
      if (digit >= 0 && digit <= 9) {
        value = value * 10 + digit;
        digits++;
      } else if (bytes[at] === POINT && beforePoint < 0) beforePoint = digits;
      else break;
    }
    if (digits === 0 || digits > MOST_DIGITS) return -1;
    this.numbers[index] = (negative ? -value : value) / POWERS_OF_TEN[beforePoint < 0 ? 0 : digits - beforePoint];
    return at;
  }
}
