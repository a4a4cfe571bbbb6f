import { Int } from '../../shared/math/numeric.js';
import { LineWriter } from '../../shared/protocol/line-writer.js';
import { OUTPUT_BYTES, TRANSMIT_BYTES } from './layout.js';

const LINE_FEED: Int = 10;
/** A status report and the poses of a tenth of a second. More than this would only arrive stale. */
const LONGEST_BACKLOG: Int = 3072;
/** Above this, keeping up matters more than the time that a write spends waiting. */
const HURRIED_BACKLOG: Int = 1536;

/** Hands the lines to the console in pieces that seldom make it wait. */
export class Outbox {
  readonly lines: LineWriter = new LineWriter(OUTPUT_BYTES);
  /** With this off, lines are thrown away. */
  enabled: boolean = true;
  private handedOut: Int = 0;
  private slow: boolean = false;

  /** Forgets what `handOut` last gave. */
  collect(): void {
    if (this.handedOut > 0) this.lines.consume(this.handedOut);
    this.handedOut = 0;
  }

  /** Whether a pose would now go out late. On a slow console that is any wait at all. */
  isCongested(): boolean {
    return this.lines.length > (this.slow ? 0 : LONGEST_BACKLOG);
  }

  /** Whether it is worth coming back soon. */
  hasMore(): boolean {
    return this.enabled && !this.slow && this.lines.length > this.handedOut;
  }

  /** How many bytes to write now from the start of the buffer. A console with little `room` gets parts of lines. */
  handOut(room: Int): Int {
    let count: Int = this.lines.length;
    this.slow = room <= TRANSMIT_BYTES;
    if (this.enabled && this.slow && count > room) count = room;
    if (this.enabled && count > TRANSMIT_BYTES && count <= HURRIED_BACKLOG) {
      count = 1;
      while (this.lines.buffer[count - 1] !== LINE_FEED) count++;
    }
    this.handedOut = count;
    return this.enabled ? count : 0;
  }
}
