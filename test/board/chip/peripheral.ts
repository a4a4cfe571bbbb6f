export const bit = (position) => 2 ** position;

export const field = (value, position, width) => (value >>> position) & (bit(width) - 1);

/** A block of 32-bit registers that keep what is written. Subclasses give some of them behaviour. */
export class Peripheral {
  /** False while the RCC withholds the clock: reads then give 0, and writes are lost. */
  clocked = true;

  /** `resetValues` is by offset; the other registers start at 0. */
  constructor(size = 0x400, resetValues = {}) {
    this.size = size;
    this.resetValues = resetValues;
    this.words = new Uint32Array(size / 4);
    this.loadResetValues();
  }

  loadResetValues() {
    this.words.fill(0);
    for (const [offset, value] of Object.entries(this.resetValues)) this.set(offset, value);
  }

  reset() {
    this.loadResetValues();
  }

  setClocked(clocked) {
    this.clocked = clocked;
  }

  get(offset) {
    return this.words[offset >> 2];
  }

  set(offset, value) {
    this.words[offset >> 2] = value;
  }

  has(offset, bits) {
    return (this.words[offset >> 2] & bits) !== 0;
  }

  raise(offset, bits) {
    this.words[offset >> 2] |= bits;
  }

  clear(offset, bits) {
    this.words[offset >> 2] &= ~bits;
  }

  /** What the bus sees. */
  read(offset) {
    return this.get(offset);
  }

  write(offset, value) {
    this.set(offset, value);
  }
}
