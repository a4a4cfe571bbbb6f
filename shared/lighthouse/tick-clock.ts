import { Instant } from '../math/instant.js';
import { Int, quotient, Real, real } from '../math/numeric.js';

/** Stations of both versions count their turns in these ticks. */
export const STATION_HZ: Real = 48e6;

/** Turns a 32-bit counter that wraps into seconds that do not. It must be shown the counter twice in each wrap. */
export class TickClock {
  /** The latest time that it was shown. */
  readonly now: Instant = new Instant();
  readonly hertz: Int;
  /** The counter's value at the start of the second that `now` is in. */
  private secondStart: Int = 0;
  private latest: Int = 0;

  constructor(hertz: Int) {
    this.hertz = hertz;
  }

  /** Goes forward to this count, by up to a whole wrap. The clock starts at count zero. */
  leapTo(ticks: Int): void {
    while (((ticks - this.latest) | 0) < 0) this.moveTo((this.latest + (1 << 30)) | 0);
    this.moveTo(ticks);
  }

  /** A count before the latest changes nothing. */
  moveTo(ticks: Int): void {
    if (((ticks - this.latest) | 0) <= 0) return;
    // Whole seconds first, so that no difference overflows.
    const seconds: Int = quotient((ticks - this.latest) | 0, this.hertz);
    this.secondStart = (this.secondStart + seconds * this.hertz) | 0;
    const whole: Int = this.now.whole + seconds;
    this.now.whole = whole;
    this.read(this.now, ticks);
    if (this.now.whole !== whole) this.secondStart = (this.secondStart + this.hertz) | 0;
    this.latest = ticks;
  }

  /** The time of a count near the latest. Whole numbers up to the last step make it independent of `now`. */
  read(out: Instant, ticks: Int): void {
    const since: Int = (ticks - this.secondStart) | 0;
    let seconds: Int = quotient(since, this.hertz);
    if (since < seconds * this.hertz) seconds--;
    out.whole = this.now.whole + seconds;
    out.fraction = real(since - seconds * this.hertz) / real(this.hertz);
  }
}
