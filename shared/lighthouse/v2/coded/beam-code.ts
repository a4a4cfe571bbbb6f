// The code in a version 2 beam: the output of a 17-bit linear feedback shift register that starts each turn at 1.
//
// With Q(x) = 1 + x P(x) for the register's polynomial P, the turn's bits are the coefficients of 1 / Q. Long division
// gives them one by one, and its remainder after n bits is x^-n mod Q. That remainder is the "state" here, since it takes
// no parity to step, and since states multiply: any bit of the turn is a few squarings away.
import { Int, Ints, ints, List } from '../../../math/numeric.js';

export const STATE_BITS: Int = 17;
/** Every polynomial has this period, which is longer than any turn. */
export const CODE_LENGTH: Int = (1 << STATE_BITS) - 1;
export const POLYNOMIAL_COUNT: Int = 32;

/** More would be quicker, but the board is short of RAM. */
const BABY_BITS: Int = 7;
const BABY_STEPS: Int = 1 << BABY_BITS;
const TABLE_LENGTH: Int = BABY_STEPS * 2;

/** By twice the channel, counted from 0, plus the OOTX bit. This allocates: on the board, call it at start-up. */
export function polynomials(): List<Int> {
  return [
    0x1d258, 0x17e04, 0x1ff6b, 0x13f67, 0x1b9ee, 0x198d1, 0x178c7, 0x18a55, 0x15777, 0x1d911, 0x15769, 0x1991f, 0x12bd0,
    0x1cf73, 0x1365d, 0x197f5, 0x194a0, 0x1b279, 0x13a34, 0x1ae41, 0x180d4, 0x17891, 0x12e64, 0x17c72, 0x19c6d, 0x13f32,
    0x1ae14, 0x14e76, 0x13c97, 0x130cb, 0x13750, 0x1cb8d,
  ];
}

/** The state one bit later. A state's lowest bit is the one that is sent. */
export function nextState(state: Int, polynomial: Int): Int {
  return (state >> 1) ^ (-(state & 1) & polynomial);
}

/** a b x^-17 mod Q, as in Montgomery's multiplication. */
function product(a: Int, b: Int, polynomial: Int): Int {
  let sum: Int = 0;
  for (let rest: Int = a | (1 << STATE_BITS); rest !== 1; rest >>= 1)
    sum = nextState(sum ^ (-(rest & 1) & b), polynomial);
  return sum;
}

/** The state at bit `position` of a turn, from -17 up. */
export function stateAt(position: Int, polynomial: Int): Int {
  // `product` takes the state at n - 17 to that at 2n - 17, so this starts from x^17 mod Q, the state at -17.
  const exponent: Int = position + STATE_BITS;
  let state: Int = ((polynomial << 1) | 1) & CODE_LENGTH;
  for (let left: Int = exponent >> 12; left > 0; left--) state = nextState(state, polynomial);
  for (let bit: Int = 11; bit >= 0; bit--) {
    state = product(state, state, polynomial);
    if (((exponent >> bit) & 1) !== 0) state = nextState(state, polynomial);
  }
  return state;
}

/**
 * Bits, the earliest lowest, times Q. The low 17 bits of this are the state at the first of them, and each higher one is
 * zero where that bit follows from the 17 before it.
 */
export function syndrome(bits: Int, polynomial: Int): Int {
  let sum: Int = bits;
  let shifted: Int = bits;
  for (let rest: Int = polynomial; rest !== 0; rest >>= 1) {
    shifted <<= 1;
    sum ^= -(rest & 1) & shifted;
  }
  return sum;
}

/** Finds where in a turn a state belongs, by Shanks's baby steps and giant steps. */
export class PositionFinder {
  /** A hash table of the states that follow the one sought, each above the number of its steps. */
  private readonly table: Ints = ints(TABLE_LENGTH);

  /** `state` must not be zero. */
  find(state: Int, polynomial: Int): Int {
    const table: Ints = this.table;
    for (let at: Int = 0; at < TABLE_LENGTH; at++) table[at] = 0;
    let baby: Int = state;
    for (let steps: Int = 0; steps < BABY_STEPS; steps++) {
      table[this.placeOf(baby)] = baby * BABY_STEPS + steps;
      baby = nextState(baby, polynomial);
    }
    const stride: Int = stateAt(BABY_STEPS - STATE_BITS, polynomial);
    let giant: Int = 1;
    let position: Int = 0;
    for (; table[this.placeOf(giant)] === 0; position += BABY_STEPS) giant = product(giant, stride, polynomial);
    return (position - (table[this.placeOf(giant)] % BABY_STEPS) + CODE_LENGTH) % CODE_LENGTH;
  }

  /** The entry that holds this state, or the empty one that would. */
  private placeOf(state: Int): Int {
    let at: Int = state % TABLE_LENGTH;
    while (this.table[at] !== 0 && this.table[at] >> BABY_BITS !== state) at = (at + 1) % TABLE_LENGTH;
    return at;
  }
}
