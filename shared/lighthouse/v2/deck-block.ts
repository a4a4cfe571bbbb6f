// Times here are ticks of 48 MHz.
import { Int, Ints, ints, min, Real } from '../../math/numeric.js';
import { LightCounters, TOTAL_WRONG_LABELS } from '../light-counters.js';
import { polynomialOf } from './deck-framer.js';
import { FAR_TICKS, NEAR_TICKS, Rotor } from './rotor.js';
import { TurnDecoder } from './turn-decoder.js';

const CAPACITY: Int = 12;
/** 0.4 ms, or 7.5 degrees: what the deck's diodes span at 0.25 m. */
const GAP_TICKS: Int = 20000;
/** Two stations' pulses that come closer than about their width cannot be told apart, and may have merged. */
const MARGIN_TICKS: Real = 1500;

/**
 * Frames that came close together: one sweep, or several that overlap. The deck leaves half of them without a channel,
 * the first always, so they wait here for their neighbours.
 */
export class DeckBlock {
  private readonly turns: TurnDecoder;
  private readonly counters: LightCounters;
  private readonly heads: Ints = ints(CAPACITY);
  private readonly times: Ints = ints(CAPACITY);
  private count: Int = 0;
  private lastTime: Int = 0;
  /** One bit for each diode in the block. */
  private diodes: Int = 0;
  /** One bit for each channel that an offset has proved since the last gap. */
  private proved: Int = 0;

  constructor(turns: TurnDecoder, counters: LightCounters) {
    this.turns = turns;
    this.counters = counters;
  }

  /** Ends the block if a frame at this time is no part of it. */
  makeRoom(time: Int): void {
    const gap: Int = (time - this.lastTime) | 0;
    const apart: boolean = gap > GAP_TICKS || gap < -GAP_TICKS;
    if (apart || this.count === CAPACITY) this.end();
    if (apart) this.proved = 0;
    this.lastTime = time;
  }

  endIfBefore(time: Int): void {
    if (((time - this.lastTime) | 0) > 0) this.end();
  }

  add(head: Int, time: Int, proves: boolean): void {
    if (proves) this.proved |= 1 << (polynomialOf(head) >> 1);
    this.heads[this.count] = head;
    this.times[this.count++] = time;
    this.diodes |= 1 << (head & 3);
    // The usual block, one frame from each diode, need not wait for the next.
    if (this.count === 4 && this.diodes === 15 && this.proved !== 0) this.end();
  }

  end(): void {
    if (this.count === 0) return;
    for (let i: Int = 0; i < this.count; i++) {
      const head: Int = this.heads[i];
      const label: Int = polynomialOf(head) >> 1;
      const channel: Int = this.channelOf(head & 3, this.times[i], label);
      if (label >= 0 && channel >= 0 && label !== channel) this.counters.totals[TOTAL_WRONG_LABELS]++;
      this.turns.onHit(channel, head & 3, this.times[i], (head >> 8) * 2);
    }
    this.turns.deliverIfComplete();
    this.count = 0;
    this.diodes = 0;
  }

  /** Among the stations that are in this block or due at this time: the labelled one, or the clearly nearest; else -1. */
  private channelOf(sensor: Int, time: Int, label: Int): Int {
    if (sensor >= this.counters.diodeCount) return -1;
    let channel: Int = -1;
    let nearest: Real = FAR_TICKS;
    let runnerUp: Real = FAR_TICKS;
    for (let slot: Int = 0; slot < this.turns.rotors.length; slot++) {
      const rotor: Rotor = this.turns.rotors[slot];
      if (!rotor.locked) continue;
      let surprise: Real = rotor.surpriseTicks(sensor, time);
      if (((this.proved >> rotor.channel) & 1) !== 0) surprise = min(surprise, NEAR_TICKS);
      if (surprise > NEAR_TICKS) continue;
      if (rotor.channel === label) return label;
      runnerUp = min(runnerUp, surprise < nearest ? nearest : surprise);
      if (surprise >= nearest) continue;
      nearest = surprise;
      channel = rotor.channel;
    }
    return runnerUp - nearest > MARGIN_TICKS ? channel : -1;
  }
}
