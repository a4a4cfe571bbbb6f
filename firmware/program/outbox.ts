import { Bytes, Int, max, min, quotient } from '../../shared/math/numeric.js';
import { LINE_PAUSE, LINE_RESUME } from '../../shared/protocol/frame-layout.js';
import { LINE_FEED, LineWriter } from '../../shared/protocol/line-writer.js';
import { CLOCK_HZ, TRANSMIT_BYTES } from './layout.js';

/** Espruino sends 63 bytes in each millisecond of USB. */
const BYTE_TICKS: Int = CLOCK_HZ / 63000;
/** Poses leave this much of the buffer for a status report. */
const RESERVED_BYTES: Int = 1280;
/** Above this, keeping up matters more than the time that a write spends waiting. */
const HURRIED_BACKLOG: Int = 1536;

/** Hands the lines to the console in amounts that seldom make it wait. */
export class Outbox {
  readonly lines: LineWriter;
  /** With this off, lines are thrown away. */
  enabled: boolean = true;
  /** How long USB will take over what it has been given, from the last `collect`. */
  busyTicks: Int = 0;
  /** Whether the host can join the pieces of a line. For any other, a print could land in the middle of it. */
  mayCut: boolean = false;
  /** The byte in whose place the last piece has its LINE_PAUSE, or 0. */
  private displaced: Int = 0;
  private collectedAt: Int = 0;
  private handedOut: Int = 0;
  private slow: boolean = false;

  constructor(capacity: Int) {
    this.lines = new LineWriter(capacity);
  }

  /** Forgets what `handOut` last gave. `ticks` is a reading of the timer. */
  collect(ticks: Int): void {
    const elapsed: Int = (ticks - this.collectedAt) | 0;
    // A poll's own time lies a little before that of the last write. Far before it, the timer has wrapped.
    this.busyTicks = elapsed < -CLOCK_HZ ? 0 : max(this.busyTicks - elapsed, 0);
    this.collectedAt = ticks;
    if (this.displaced !== 0) {
      this.handedOut -= 2;
      this.lines.buffer[this.handedOut] = LINE_RESUME;
      this.lines.buffer[this.handedOut + 1] = this.displaced;
      this.displaced = 0;
    }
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

  /** How many bytes to write now from the start of the buffer. A console with little `room` does get parts of lines. */
  handOut(room: Int): Int {
    this.slow = room <= TRANSMIT_BYTES;
    this.handedOut = this.lines.length;
    if (!this.enabled) return 0;
    if (this.slow) this.handedOut = min(this.handedOut, room);
    else {
      if (this.handedOut <= HURRIED_BACKLOG) this.handedOut = this.linesThatFit();
      this.busyTicks += this.handedOut * BYTE_TICKS;
    }
    return this.handedOut;
  }

  /** A line that is longer than Espruino's buffer goes when that is empty, and if it may, only as much of it as fits. */
  private linesThatFit(): Int {
    const buffer: Bytes = this.lines.buffer;
    const free: Int = TRANSMIT_BYTES - quotient(this.busyTicks, BYTE_TICKS);
    if (this.lines.length <= free) return this.lines.length;
    let count: Int = 0;
    if (this.busyTicks === 0) while (buffer[count++] !== LINE_FEED);
    for (let at: Int = count; at < free; at++) if (buffer[at] === LINE_FEED) count = at + 1;
    if (count <= TRANSMIT_BYTES || !this.mayCut) return count;
    // A piece fills the buffer, and its first packet may just miss a frame.
    this.busyTicks = CLOCK_HZ / 1000;
    this.displaced = buffer[TRANSMIT_BYTES - 2];
    buffer[TRANSMIT_BYTES - 2] = LINE_PAUSE;
    return TRANSMIT_BYTES - 1;
  }
}
