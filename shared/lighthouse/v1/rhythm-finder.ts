import { abs, Int, Ints, ints, Real } from '../../math/numeric.js';
import { Flash } from './flash.js';
import { CODE_AXIS, CYCLE_TICKS } from './flash-code.js';

const REMEMBERED: Int = 16;
/** Allows for a clock that is 2 % off, and stays short of the 5 % between the flashes of a pair. */
const CYCLE_SLACK_TICKS: Real = 8500;
/** The two rotors are up to 600 ticks out of step on real stations, which makes cycles long and short in turn. */
const UNEVENNESS_TICKS: Real = 2000;

/** Looks among flashes that belong to no known station for three in a row: evenly spaced, with alternating axes. */
export class RhythmFinder {
  // After `add` has returned true: the starts and codes of the two flashes before.
  firstStart: Int = 0;
  firstCode: Int = 0;
  secondStart: Int = 0;
  secondCode: Int = 0;
  private readonly starts: Ints = ints(REMEMBERED);
  private readonly codes: Ints = ints(REMEMBERED);
  private count: Int = 0;
  private next: Int = 0;

  add(flash: Flash): boolean {
    const found: boolean = this.search(flash);
    this.starts[this.next] = flash.start;
    this.codes[this.next] = flash.code();
    this.next = (this.next + 1) % REMEMBERED;
    if (this.count < REMEMBERED) this.count++;
    return found;
  }

  private search(flash: Flash): boolean {
    const axis: Int = flash.code() & CODE_AXIS;
    for (let second: Int = 0; second < this.count; second++) {
      const cycle: Real = flash.ticksAfter(this.starts[second]);
      if ((this.codes[second] & CODE_AXIS) === axis || abs(cycle - CYCLE_TICKS) > CYCLE_SLACK_TICKS) continue;
      for (let first: Int = 0; first < this.count; first++) {
        const unevenness: Real = flash.ticksAfter(this.starts[first]) - cycle * 2;
        if ((this.codes[first] & CODE_AXIS) !== axis || abs(unevenness) > UNEVENNESS_TICKS) continue;
        this.firstStart = this.starts[first];
        this.firstCode = this.codes[first];
        this.secondStart = this.starts[second];
        this.secondCode = this.codes[second];
        return true;
      }
    }
    return false;
  }
}
