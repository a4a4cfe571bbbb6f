import { Int, Ints, ints } from '../../shared/math/numeric.js';

/** No byte has this value, and a timestamp has it once in 2^32. */
const GUARD: Int = -1;

/** Words that a DMA stream writes round and round. The length is a power of two. */
export class Ring {
  readonly words: Ints;
  /** Where the stream writes next. Whoever owns the hardware sets it before each poll. */
  end: Int = 0;
  private at: Int = 0;

  constructor(length: Int) {
    this.words = ints(length);
    this.words[length - 1] = GUARD;
  }

  /**
   * The stream counts no laps, so the word behind the reader holds a guard, which a lap overwrites. After one, this
   * drops all that waits, and returns the least number of words that can have been lost. Otherwise it returns 0.
   */
  skipOverrun(): Int {
    const length: Int = this.words.length;
    if (this.words[(this.at - 1) & (length - 1)] === GUARD) return 0;
    const lost: Int = length + this.waiting();
    this.at = (this.end - 1) & (length - 1);
    this.take();
    return lost;
  }

  waiting(): Int {
    return (this.end - this.at) & (this.words.length - 1);
  }

  isEmpty(): boolean {
    return this.at === this.end;
  }

  peek(): Int {
    return this.words[this.at];
  }

  take(): Int {
    const word: Int = this.words[this.at];
    this.words[this.at] = GUARD;
    this.at = (this.at + 1) & (this.words.length - 1);
    return word;
  }
}
