// The samples of one pulse, compared with the code. Times here are ticks of LINE_HZ.
//
// The line changes level at the start of every bit, and again in the middle of a 1. So one level a bit is enough, taken
// anywhere clear of the edges: two equal levels in a row are a 1. A bit lasts 3.5 samples, which gives seven such phases.
import { Bytes, bytes, Int, Ints, ints, List, max, min, quotient } from '../../../math/numeric.js';
import {
  CODE_LENGTH,
  nextState,
  POLYNOMIAL_COUNT,
  PositionFinder,
  polynomials,
  STATE_BITS,
  stateAt,
  syndrome,
} from './beam-code.js';
import { BIT_TICKS, WINDOW_WORDS } from './data-line.js';

const PHASES: Int = 7;
const PHASE_TICKS: Int = BIT_TICKS / PHASES;
/** Real pulses have 24 clean bits at 6 m, and a word holds 32. */
const FEWEST_LEVELS: Int = 24;
const MOST_LEVELS: Int = 32;
/** On real captures the middle of the good code comes 1.25 us before that of the envelope. */
const LEAD_TICKS: Int = 105;
/**
 * A pulse longer than these 13 us is read as if it ended there. Its leading edge gives the angle, and its end may be
 * another station's beam. Nearer to that edge than this puts the window, real decks get one bit in a hundred wrong.
 */
const LONGEST_READ_TICKS: Int = 1092;
/** Bits that must follow from the 17 before them, for a polynomial to be worth a search. */
const FEWEST_CHECKS: Int = 6;
/** How many bits either side of a prediction can be searched. */
export const WIDEST_REACH: Int = 16;

function onesIn(word: Int): Int {
  const pairs: Int = (word - ((word >> 1) & 0x55555555)) | 0;
  const nibbles: Int = (pairs & 0x33333333) + ((pairs >> 2) & 0x33333333);
  let sums: Int = (nibbles + (nibbles >> 4)) & 0x0f0f0f0f;
  sums += sums >> 8;
  return (sums + (sums >> 16)) & 63;
}

export class CodeWindow {
  /** The samples, the earliest in the lowest bit, and when that one was taken. Whoever has the line fills both. */
  readonly samples: Ints = ints(WINDOW_WORDS);
  time: Int = 0;
  /** How many of the levels may be wrong in a right match. */
  tolerance: Int = 0;
  /** What `match` or `search` found: the polynomial's number, and when its turn began. */
  code: Int = 0;
  turnStart: Int = 0;
  private levelCount: Int = 0;
  /** By phase: one level a bit, the earliest lowest. */
  private readonly levels: Ints = ints(PHASES);
  /** Wrong levels, for each start of the turn that `match` tries, from the latest back. */
  private readonly errors: Bytes = bytes(PHASES * (WIDEST_REACH * 2 + 1));
  private readonly polynomials: List<Int> = polynomials();
  private readonly finder: PositionFinder = new PositionFinder();

  /** Sets `time` to where this pulse's samples should begin. */
  aim(start: Int, width: Int): void {
    const count: Int = max(min(quotient(width, BIT_TICKS), MOST_LEVELS), FEWEST_LEVELS);
    this.levelCount = count;
    this.tolerance = (count >> 2) - 4;
    this.time = (start + ((min(width, LONGEST_READ_TICKS) - count * BIT_TICKS) >> 1) - LEAD_TICKS) | 0;
  }

  /** Takes the levels from the samples. False if the line stood still. */
  demodulate(): boolean {
    for (let phase: Int = 0; phase < PHASES; phase++) {
      let word: Int = 0;
      for (let half: Int = phase + (this.levelCount - 1) * PHASES; half >= 0; half -= PHASES) {
        word = (word << 1) | ((this.samples[half >> 6] >> ((half >> 1) & 31)) & 1);
      }
      this.levels[phase] = word;
    }
    return this.wrongLevels(this.samples[1]) + this.wrongLevels(this.samples[2]) > 0;
  }

  /** The fewest wrong levels, if the samples begin within `reach` bits of `position` in the turn. */
  match(code: Int, position: Int, reach: Int): Int {
    const polynomial: Int = this.polynomials[code];
    const errors: Bytes = this.errors;
    const count: Int = this.levelCount;
    const first: Int = position - reach;
    const tries: Int = PHASES * (reach * 2 + 1);
    let state: Int = stateAt(first, polynomial);
    let expected: Int = 0;
    let level: Int = 0;
    let best: Int = 0;
    for (let at: Int = PHASES * (1 - count); at < tries; at += PHASES) {
      expected = ((expected >> 1) & 0x7fffffff) | (level << (count - 1));
      level ^= ~state & 1;
      state = nextState(state, polynomial);
      for (let i: Int = at; i >= 0 && i < at + PHASES; i++) {
        errors[i] = this.wrongLevels(expected ^ this.levels[at + PHASES - 1 - i]);
        if (errors[i] < errors[best]) best = i;
      }
    }
    // The phases that fit lie evenly about the start of a bit, so their mean times it far better than one sample.
    let sum: Int = 0;
    let weights: Int = 0;
    for (let i: Int = max(best - PHASES + 1, 0); i < min(best + PHASES, tries); i++) {
      const weight: Int = max(errors[best] + (count >> 2) - errors[i], 0);
      sum += weight * i;
      weights += weight;
    }
    const lag: Int = quotient(sum * PHASE_TICKS + (weights >> 1), weights);
    this.code = code;
    this.turnStart = (this.time + (PHASES - 1) * PHASE_TICKS - 1 - first * BIT_TICKS - lag) | 0;
    return errors[best];
  }

  /** As `match`, knowing nothing. It takes the polynomial that explains the most bits in a row, which can be the wrong one. */
  search(): Int {
    const bitCount: Int = this.levelCount - 1;
    let longest: Int = max(bitCount - STATE_BITS - this.tolerance, FEWEST_CHECKS) - 1;
    let code: Int = -1;
    let state: Int = 0;
    let offset: Int = 0;
    for (let trial: Int = 0; trial < POLYNOMIAL_COUNT * PHASES; trial++) {
      const polynomial: Int = this.polynomials[trial % POLYNOMIAL_COUNT];
      const levels: Int = this.levels[quotient(trial, POLYNOMIAL_COUNT)];
      const bits: Int = ~(levels ^ (levels >> 1));
      const checks: Int = syndrome(bits, polynomial);
      let from: Int = 0;
      for (let at: Int = 0; at + STATE_BITS < bitCount && bitCount - STATE_BITS - from > longest; at++) {
        if (((checks >> (at + STATE_BITS)) & 1) !== 0) from = at + 1;
        if (at + 1 - from <= longest) continue;
        longest = at + 1 - from;
        code = trial % POLYNOMIAL_COUNT;
        state = syndrome(bits >> from, polynomial) & CODE_LENGTH;
        offset = from;
      }
    }
    if (state === 0) return MOST_LEVELS;
    return this.match(code, this.finder.find(state, this.polynomials[code]) - offset, 2);
  }

  /** The line's polarity means nothing, so levels that all differ are right too. */
  private wrongLevels(differences: Int): Int {
    const ones: Int = onesIn(differences << (MOST_LEVELS - this.levelCount));
    return min(ones, this.levelCount - ones);
  }
}
