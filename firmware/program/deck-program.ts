import { StationTable } from '../../shared/lighthouse/station.js';
import { DeckDecoder } from '../../shared/lighthouse/v2/deck-decoder.js';
import { Instant } from '../../shared/math/instant.js';
import { Int, real } from '../../shared/math/numeric.js';
import { Rig } from '../../shared/pose/rig.js';
import { RawLines } from '../../shared/protocol/raw-lines.js';
import { WORD_DECK } from '../../shared/protocol/words.js';
import { BYTE_RING_WORDS, CLOCK_HZ } from './layout.js';
import { Program } from './program.js';
import { Ring } from './ring.js';

/** The stations keep no common rhythm to wake by. Two give a pose every 5 ms, and a poll writes one line. */
const POLL_TICKS: Int = CLOCK_HZ / 210;
/** The poses of a stall of 100 ms, or the setup lines of all the stations that can be stored. */
const OUTPUT_BYTES: Int = 4608;

/** Version 2 light, from a ring of the Lighthouse deck's bytes. */
export class DeckProgram extends Program {
  private readonly decoder: DeckDecoder;
  private readonly raw: RawLines;
  private gaps: Int = 0;

  constructor(rig: Rig, table: StationTable) {
    super(rig, table, 1, BYTE_RING_WORDS, OUTPUT_BYTES);
    this.decoder = new DeckDecoder(table, this.counters, this);
    this.raw = new RawLines(this.outbox.lines, this.decoder.now);
  }

  protected drain(ticks: Int): void {
    const ring: Ring = this.rings[0];
    // The deck's clock wraps in 0.7 s, so the board's has to tell how long a loss lasted. The halving makes it unsigned.
    if (this.gaps !== this.status.gaps) this.decoder.skip(real((ticks - this.polledAt) >>> 1) / real(CLOCK_HZ / 2));
    this.gaps = this.status.gaps;
    this.raw.enabled = this.status.raw;
    while (!ring.isEmpty()) {
      const byte: Int = ring.take() & 255;
      this.raw.onByte(byte);
      this.decoder.onByte(byte);
    }
    this.raw.flushBytes();
  }

  protected ticksToDeadline(ticks: Int): Int {
    return (this.polledAt + POLL_TICKS - ticks) | 0;
  }

  protected now(): Instant {
    return this.decoder.now;
  }

  protected input(): Int {
    return WORD_DECK;
  }
}
