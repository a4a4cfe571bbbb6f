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
    let since: Int = (ticks - this.secondStart) | 0;
    // A difference that has overflowed is more than a second too.
    for (; since < 0 || since >= this.hertz; this.now.whole++) since = (since - this.hertz) | 0;
    this.secondStart = (ticks - since) | 0;
    this.now.fraction = real(since) / real(this.hertz);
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
