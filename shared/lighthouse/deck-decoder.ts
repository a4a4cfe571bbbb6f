import { Instant } from '../math/instant.js';
import { Int } from '../math/numeric.js';
import { DeckBlock } from './deck-block.js';
import { DeckClock } from './deck-clock.js';
import { DeckFramer, DeckFrameSink, polynomialOf } from './deck-framer.js';
import { LightCounters } from './light-counters.js';
import { StationTable } from './station.js';
import { SweepSink } from './sweep.js';
import { TurnDecoder } from './turn-decoder.js';

/** An offset counts bits of the beam, at 6 MHz, since the turn began. */
const TICKS_PER_BIT: Int = 8;

class DeckFrames implements DeckFrameSink {
  readonly turns: TurnDecoder;
  readonly block: DeckBlock;
  private readonly clock: DeckClock = new DeckClock();

  constructor(turns: TurnDecoder, counters: LightCounters) {
    this.turns = turns;
    this.block = new DeckBlock(turns, counters);
  }

  onFrame(head: Int, offset: Int, timestamp: Int): void {
    const isFirst: boolean = !this.clock.started;
    const time: Int = this.clock.widen(timestamp);
    if (isFirst) this.turns.advance(time);
    this.block.makeRoom(time);
    const polynomial: Int = polynomialOf(head);
    const proves: boolean =
      offset !== 0 && this.turns.onTurn(polynomial >> 1, (time - offset * TICKS_PER_BIT) | 0, polynomial & 1);
    if (proves) this.clock.confirm(time);
    this.block.add(head, time, proves);
  }

  onSyncFrame(): void {
    if (!this.clock.started) return;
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

  /** Decodes all that is held: at the end of the input, or after bytes were lost. More input may follow. */
  finish(): void {
    this.framer.reset();
    this.frames.block.end();
    this.frames.turns.finish();
  }
}
