// A width shows its bias only modulo one step of the code. A bias of a whole step exchanges the axes, and one of two
// steps spoils the data and skip bits. But under a wrong bias a station's codes soon break one of two rules: a code is
// from 0 to 7, and the two flashes of a turn have the same skip bit. So wrong biases are struck out until one is left.
import { Int, Real, real } from '../../math/numeric.js';
import { CODE_AXIS, CODE_SKIP, CODE_STEP_TICKS } from './flash-code.js';

/** From -7 to +24 us. */
export const LEAST_BIAS_TICKS: Real = -350;
export const MOST_BIAS_TICKS: Real = 1150;
/** Bit `MOST_STEPS + n` of a set of candidates says that the levels may be n steps too high. */
const MOST_STEPS: Int = 2;
const ALL: Int = 0b11111;
const RIGHT: Int = 0b00100;
const ODD: Int = 0b01010;
/** A flash that is cut short can strike out the truth, so a bias must lose this many rounds in a row, or else the first. */
const MOST_LOSSES: Int = 4;
const NO_LEVEL: Int = -99;

/** Checks the whole steps of the bias against one station's flashes. */
export class CodeCheck {
  /** False while the axes may be exchanged. */
  axesKnown: boolean = false;
  private candidates: Int = ALL;
  private losses: Int = MOST_LOSSES - 1;
  private previous: Int = NO_LEVEL;

  restart(): void {
    this.axesKnown = false;
    this.candidates = ALL;
    this.previous = NO_LEVEL;
  }

  /** The station's next flash was missed, or has no clean width. */
  pass(): void {
    this.previous = NO_LEVEL;
  }

  /** Takes the station's next flash. Gives the steps by which the levels have proved too high, which is nearly always 0. */
  add(level: Int, biasTicks: Real): Int {
    let survivor: Int = 0;
    for (let steps: Int = -MOST_STEPS; steps <= MOST_STEPS; steps++) {
      const code: Int = level - steps;
      const bias: Real = biasTicks + real(steps) * CODE_STEP_TICKS;
      const endsTurn: boolean = (code & CODE_AXIS) !== 0 && this.previous !== NO_LEVEL;
      const breaksRule: boolean = code >> 3 !== 0 || (endsTurn && ((code ^ (this.previous - steps)) & CODE_SKIP) !== 0);
      const bit: Int = 1 << (MOST_STEPS + steps);
      if (breaksRule || bias < LEAST_BIAS_TICKS || bias > MOST_BIAS_TICKS) this.candidates &= ~bit;
      if ((this.candidates & bit) !== 0) survivor = steps;
    }
    this.previous = level;
    const left: Int = this.candidates;
    if ((left & (ODD | RIGHT)) === RIGHT) this.axesKnown = true;
    if ((left & (left - 1)) !== 0) return 0;
    this.candidates = ALL;
    if (left === 0) return 0;
    this.losses = (survivor === 0 ? 0 : this.losses + 1) % MOST_LOSSES;
    return this.losses === 0 ? survivor : 0;
  }
}
