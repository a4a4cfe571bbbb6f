import { Int } from '../../shared/math/numeric.js';
import { LineWriter } from '../../shared/protocol/line-writer.js';
import { TRANSMIT_BYTES } from './layout.js';

const LINE_FEED: Int = 10;
/** Poses leave this much of the buffer for a status report. */
const RESERVED_BYTES: Int = 1280;
/** Above this, keeping up matters more than the time that a write spends waiting. */
const HURRIED_BACKLOG: Int = 1536;

/** Hands the lines to the console in pieces that seldom make it wait. */
export class Outbox {
  readonly lines: LineWriter;
  /** With this off, lines are thrown away. */
  enabled: boolean = true;
  private handedOut: Int = 0;
  private slow: boolean = false;

  constructor(capacity: Int) {
    this.lines = new LineWriter(capacity);
  }

  /** Forgets what `handOut` last gave. */
  collect(): void {
    if (this.handedOut > 0) this.lines.consume(this.handedOut);
    this.handedOut = 0;
  }

  /** Whether a pose would now go out late. On a slow console that is any wait at all. */
  isCongested(): boolean {
    return this.lines.length > (this.slow ? 0 : this.lines.buffer.length - RESERVED_BYTES);
  }

  /** The bytes that the console could take if the program came back soon. */
  backlog(): Int {
    return this.slow ? 0 : this.lines.length - this.handedOut;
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
