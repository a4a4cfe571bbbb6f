import { Int } from '../../shared/math/numeric.js';

/** Times the program's own work. On the host that takes no time, and the board puts its timer in this one's place. */
export class Stopwatch {
  ticksSince(_start: Int): Int {
    return 0;
  }
}
