import { Instant } from '../math/instant.js';
import { Int, Ints, ints } from '../math/numeric.js';
import { COMMA, LineWriter, SPACE } from './line-writer.js';
import { WORD_DECK, WORD_PULSES } from './words.js';

/** How many numbers wait for one line: 32 pulses of three numbers, or eight of the deck's frames. */
const CAPACITY: Int = 96;

/**
 * Copies the raw light to the host while `enabled`. Give it each pulse or byte just before the decoder gets it. Each
 * line has the decoder's time after its last item, and the number of its first, so that the host can count any loss.
 */
export class RawLines {
  enabled: boolean = false;
  private number: Int = 0;
  private count: Int = 0;
  private readonly waiting: Ints = ints(CAPACITY);
  private readonly out: LineWriter;
  private readonly now: Instant;

  constructor(out: LineWriter, now: Instant) {
    this.out = out;
    this.now = now;
  }

  onPulse(sensor: Int, startTicks: Int, widthTicks: Int): void {
    if (!this.enabled) return;
    if (this.count === CAPACITY) this.flushPulses();
    this.keep(sensor);
    this.keep(startTicks);
    this.keep(widthTicks);
  }

  onByte(byte: Int): void {
    if (!this.enabled) return;
    if (this.count === CAPACITY) this.flushBytes();
    this.keep(byte);
  }

  /** Writes `pulses t number sensor,start,width ...`. After the first, each start counts from the one before. */
  flushPulses(): void {
    if (this.count === 0) return;
    const out: LineWriter = this.out;
    const waiting: Ints = this.waiting;
    this.begin(WORD_PULSES);
    for (let at: Int = 0; at < this.count; at += 3) {
      out.unsigned(SPACE, waiting[at]);
      if (at === 0) out.unsigned(COMMA, waiting[1]);
      else out.integer(COMMA, (waiting[at + 1] - waiting[at - 2]) | 0);
      out.unsigned(COMMA, waiting[at + 2]);
      this.number = (this.number + 1) | 0;
    }
    this.end();
  }

  /** Writes `deck t number hex`. */
  flushBytes(): void {
    if (this.count === 0) return;
    this.begin(WORD_DECK);
    this.out.put(SPACE);
    for (let at: Int = 0; at < this.count; at++) this.out.digits(this.waiting[at], 16, 2);
    this.number = (this.number + this.count) | 0;
    this.end();
  }

  private keep(value: Int): void {
    this.waiting[this.count++] = value;
  }

  private begin(kind: Int): void {
    this.out.begin(kind);
    this.out.time(this.now);
    this.out.unsigned(SPACE, this.number);
  }

  private end(): void {
    this.out.end();
    this.count = 0;
  }
}
