import { Instant } from '../../math/instant.js';
import { Int, int, min, Real } from '../../math/numeric.js';
import { LightCounters } from '../light-counters.js';
import { StationTable } from '../station.js';
import { SweepSink } from '../sweep.js';
import { STATION_HZ } from '../tick-clock.js';
import { DeckBlock } from './deck-block.js';
import { DeckClock } from './deck-clock.js';
import { DeckFramer, DeckFrameSink, polynomialOf } from './deck-framer.js';
import { TurnDecoder } from './turn-decoder.js';

/** An offset counts bits of the beam, at 6 MHz, since the turn began. */
const TICKS_PER_BIT: Int = 8;

class DeckFrames implements DeckFrameSink {
  readonly turns: TurnDecoder;
  readonly block: DeckBlock;
  readonly clock: DeckClock = new DeckClock();

  constructor(turns: TurnDecoder, counters: LightCounters) {
    this.turns = turns;
    this.block = new DeckBlock(turns, counters);
    turns.advance(0);
  }

  onFrame(head: Int, offset: Int, timestamp: Int): void {
    const time: Int = this.clock.widen(timestamp);
    this.block.makeRoom(time);
    const polynomial: Int = polynomialOf(head);
    const proves: boolean =
      offset !== 0 && this.turns.onTurn(polynomial >> 1, (time - offset * TICKS_PER_BIT) | 0, polynomial & 1);
    if (proves) this.clock.confirm(time);
    this.block.add(head, time, proves);
  }

  onSyncFrame(): void {
    this.clock.onSyncFrame();
    const time: Int = this.clock.surelyPast();
    this.block.endIfBefore(time);
    this.turns.advance(time);
  }
}

/** Version 2: the bytes of Bitcraze's Lighthouse deck to sweeps. */
export class DeckDecoder {
  readonly now: Instant;
  private readonly frames: DeckFrames;
  private readonly framer: DeckFramer;

  constructor(table: StationTable, counters: LightCounters, sink: SweepSink) {
    const frames: DeckFrames = new DeckFrames(new TurnDecoder(table, counters, sink), counters);
    this.frames = frames;
    this.framer = new DeckFramer(counters, frames);
    this.now = frames.turns.now;
  }

  onByte(byte: Int): void {
    this.framer.onByte(byte);
  }

  /** Bytes were lost, over at least this many seconds and at most 0.5 more. */
  skip(seconds: Real): void {
    this.finish();
    for (let left: Real = seconds; left > 0; left -= 1) {
      this.frames.clock.skip(int(min(left, 1) * STATION_HZ));
      this.frames.turns.advance(this.frames.clock.surelyPast());
    }
  }

  /** Decodes all that is held: at the end of the input. More may follow all the same. */
  finish(): void {
    this.framer.reset();
    this.frames.block.end();
    this.frames.turns.finish();
  }
}
