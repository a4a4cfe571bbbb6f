import { Int, int, Real, real } from './numeric.js';

/** A time in seconds, in two parts, because one float32 loses the microsecond after 16 s. */
export class Instant {
  whole: Int = 0;
  /** From 0 up to 1. */
  fraction: Real = 0;

  /** Becomes `offset` seconds after `origin`, which may be this instant itself. */
  setAfter(origin: Instant, offset: Real): void {
    const sum: Real = origin.fraction + offset;
    let carry: Int = int(sum);
    if (sum < real(carry)) carry--;
    this.whole = origin.whole + carry;
    this.fraction = sum - real(carry);
  }

  since(earlier: Instant): Real {
    return real(this.whole - earlier.whole) + (this.fraction - earlier.fraction);
  }
}
