import { Instant } from '../../../shared/math/instant.js';
import { Int, Real, real } from '../../../shared/math/numeric.js';
import { CLOCK_HZ } from '../layout.js';

/** How much slower than ours the light's crystal may run. */
const DRIFT: Real = 2e-4;
/** Light that seems older than this many seconds has had its clock set back. */
const LONGEST_DELAY: Real = 0.05;

/**
 * The clock of the poses, at any count of the board's timer. With diodes on the pins they are one clock. A deck has its
 * own, which shows only in its frames, and those come late: the least late of them is the best witness.
 */
export class LightClock {
  private readonly time: Instant = new Instant();
  private ticks: Int = 0;

  /** At `ticks`, the decoder had got to `decoded`. Unless it has just given a sweep, that may be long ago. */
  follow(ticks: Int, decoded: Instant, fresh: boolean): void {
    const elapsed: Real = real((ticks - this.ticks) >>> 1) / real(CLOCK_HZ / 2);
    const lead: Real = decoded.since(this.time) - elapsed;
    this.ticks = ticks;
    if (lead > -DRIFT * elapsed || (fresh && lead < -LONGEST_DELAY)) this.time.setAfter(decoded, 0);
    else this.time.setAfter(this.time, fresh ? elapsed - elapsed * DRIFT : elapsed);
  }

  read(out: Instant, ticks: Int): void {
    out.setAfter(this.time, real((ticks - this.ticks) | 0) / real(CLOCK_HZ));
  }
}
