import { Int } from '../../shared/math/numeric.js';

/** What the program asks of the board in the middle of a poll. On the host a poll takes no time, so it needs neither. */
export class Platform {
  ticksSince(_start: Int): Int {
    return 0;
  }

  /** Gives the console what it can take of the outbox. */
  send(): void {}
}
