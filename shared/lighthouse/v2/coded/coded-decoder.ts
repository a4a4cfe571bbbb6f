// Times here are ticks of 48 MHz, but for those that come in, which are ticks of LINE_HZ.
import { Instant } from '../../../math/instant.js';
import { abs, Int, Ints, ints, List, list, min, quotient, Real, real } from '../../../math/numeric.js';
import {
  DIODE_CODES,
  DIODE_GARBLED,
  DIODE_SILENT,
  LightCounters,
  TOTAL_COLLISIONS,
  TOTAL_FLASHES,
  TOTAL_SHARED_CHANNEL,
} from '../../light-counters.js';
import { StationTable } from '../../station.js';
import { SweepSink } from '../../sweep.js';
import { FAR_TICKS, Rotor } from '../rotor.js';
import { QUIET_TICKS, TurnDecoder } from '../turn-decoder.js';
import {
  CODE_DOUBTED,
  CODE_GARBLED,
  CODE_SHARED,
  CODE_SILENT,
  CODE_SLIPPED,
  CODE_STATION,
  CodedPulseSink,
} from './data-line.js';
import { SweepForecast } from './sweep-forecast.js';

/**
 * The deck counts a hit's bits up to the 17th after its leading edge, so its turns start 2.58 us early. Doing the same
 * makes one stations file right for both.
 */
const DECK_LEAD_TICKS: Int = 124;
/** The shortest version 1 flash lasts 61 us, and the longest real hit 60. */
const FLASH_TICKS: Int = 2930;
/** No pulse is longer than these 200 us, so all that began earlier have come. */
const SETTLED_TICKS: Int = 9600;
/** Less than the 2000 by which two channels' periods differ. Two beams this close may also have merged. */
const FOLLOWING_TICKS: Real = 1500;
/** 4.5 degrees, which a small rig spans at a metre. A hit with no history must be so much nearer to one station. */
const CLEARANCE_TICKS: Real = 12000;
const QUEUED_SWEEPS: Int = 4;

// In place of a channel.
const UNREAD: Int = -1;
const FOREIGN: Int = -2;

/** Version 2 on bare receivers: pulses, of which some have had their code read, to sweeps. */
export class CodedDecoder implements CodedPulseSink {
  readonly now: Instant;
  private readonly turns: TurnDecoder;
  private readonly counters: LightCounters;
  /** At `2 * slot + axis`. */
  private readonly forecasts: List<SweepForecast>;
  /** The hits that wait for the rest of their sweep, oldest first: diode, time, width and channel of each. */
  private readonly queue: Ints;
  private queued: Int = 0;
  /** By diode: how many of them it has. */
  private readonly counts: Ints;
  /** The last hit of a station that has no slot. */
  private foreignAt: Int = 0;
  /** One recent instant on both clocks. */
  private lineOrigin: Int = 0;
  private origin: Int = 0;
  private running: boolean = false;

  constructor(table: StationTable, counters: LightCounters, sink: SweepSink) {
    const turns: TurnDecoder = new TurnDecoder(table, counters, sink);
    const forecasts: List<SweepForecast> = list<SweepForecast>(table.slots.length * 2);
    this.turns = turns;
    this.now = turns.now;
    this.counters = counters;
    this.forecasts = forecasts;
    this.queue = ints(counters.diodeCount * QUEUED_SWEEPS * 4);
    this.counts = ints(counters.diodeCount);
    for (let i: Int = 0; i < forecasts.length; i++) forecasts[i] = new SweepForecast(counters.diodeCount);
    turns.advance(0);
  }

  /** Pulses come in the order of their ends. */
  onCodedPulse(sensor: Int, start: Int, width: Int, code: Int, sinceTurn: Int): void {
    const counters: LightCounters = this.counters;
    if (sensor < 0 || sensor >= counters.diodeCount) return;
    this.advance(start);
    const time: Int = this.converted(start);
    const ticks: Int = quotient(width * 4, 7);
    if (ticks >= FLASH_TICKS) counters.totals[TOTAL_FLASHES]++;
    this.count(sensor, code);
    if (this.queued === this.queue.length) this.passFirst();
    let channel: Int = code === CODE_DOUBTED || code === CODE_SHARED ? FOREIGN : UNREAD;
    if (code >= CODE_STATION) channel = this.follow(sensor, time, code - CODE_STATION, (start - sinceTurn) | 0);
    if (channel === FOREIGN) this.foreignAt = time;
    this.queue[this.queued++] = sensor;
    this.queue[this.queued++] = time;
    this.queue[this.queued++] = ticks;
    this.queue[this.queued++] = channel;
    this.counts[sensor]++;
    // Whole sweeps, with a hit on each diode, need not wait.
    for (let diode: Int = 0; diode < counters.diodeCount; diode++) if (this.counts[diode] !== this.counts[0]) return;
    while (this.queued > 0) this.passFirst();
    this.turns.deliverIfComplete();
  }

  /** Every pulse that ended before `now` has been given. Call it in the dark too, at least every five seconds. */
  advance(now: Int): void {
    if (!this.running) this.restartAt(now);
    const sevenths: Int = quotient((now - this.lineOrigin) | 0, 7);
    this.lineOrigin = (this.lineOrigin + sevenths * 7) | 0;
    this.origin = (this.origin + sevenths * 4) | 0;
    const settled: Int = (this.origin - SETTLED_TICKS) | 0;
    while (this.queued > 0 && ((settled - this.queue[1]) | 0) > QUIET_TICKS) this.passFirst();
    if (this.queued === 0) this.turns.advance(settled);
  }

  /** Decodes all that is held: at the end of the input, or after a loss of unknown length. More input may follow. */
  finish(): void {
    while (this.queued > 0) this.passFirst();
    this.turns.finish();
    this.running = false;
  }

  /** Both clocks start at zero, and go forward from the last origin by up to a whole wrap of the line's. */
  private restartAt(now: Int): void {
    const stride: Int = quotient(((now - this.lineOrigin) >> 2) & 0x3fffffff, 7);
    for (let quarter: Int = 0; quarter < 4; quarter++) {
      this.lineOrigin = (this.lineOrigin + stride * 7) | 0;
      this.origin = (this.origin + stride * 4) | 0;
      this.turns.advance((this.origin - SETTLED_TICKS) | 0);
    }
    this.running = true;
  }

  /** To the nearest tick, for times up to 0.1 s before the origin. */
  private converted(lineTicks: Int): Int {
    return (this.origin + quotient(((lineTicks - this.lineOrigin) | 0) * 4 + 3 + 7 * 5000000, 7) - 5000000) | 0;
  }

  private count(sensor: Int, code: Int): void {
    const counters: LightCounters = this.counters;
    if (code === CODE_SILENT) counters.addToDiode(sensor, DIODE_SILENT, 1);
    else if (code === CODE_GARBLED) counters.addToDiode(sensor, DIODE_GARBLED, 1);
    else if (code >= CODE_DOUBTED && code !== CODE_SLIPPED) counters.addToDiode(sensor, DIODE_CODES, 1);
    if (code === CODE_SHARED) counters.totals[TOTAL_SHARED_CHANNEL]++;
  }

  /** Gives the channel of a hit that was read, unless its station has no slot. */
  private follow(sensor: Int, time: Int, polynomial: Int, turnStart: Int): Int {
    const channel: Int = polynomial >> 1;
    if (!this.turns.onTurn(channel, (this.converted(turnStart) - DECK_LEAD_TICKS) | 0, polynomial & 1)) return FOREIGN;
    const slot: Int = this.turns.slotOf(channel);
    this.forecastOf(slot, time).onRead(sensor, time, this.turns.rotors[slot].period);
    return channel;
  }

  private forecastOf(slot: Int, time: Int): SweepForecast {
    return this.forecasts[slot * 2 + this.turns.rotors[slot].axisAt(time)];
  }

  private passFirst(): void {
    const queue: Ints = this.queue;
    const sensor: Int = queue[0];
    const time: Int = queue[1];
    const channel: Int = queue[3] === UNREAD ? this.channelByTime(sensor, time) : queue[3];
    if (channel >= 0) this.forecastOf(this.turns.slotOf(channel), time).onHit(sensor, time);
    this.turns.onHit(channel, sensor, time, queue[2]);
    this.counts[sensor]--;
    this.queued -= 4;
    for (let i: Int = 0; i < this.queued; i++) queue[i] = queue[i + 4];
  }

  /** The one station that was due on this diode, or else the one whose read hit is clearly the nearest; or none. */
  private channelByTime(sensor: Int, time: Int): Int {
    let due: Int = UNREAD;
    let closest: Int = UNREAD;
    let nearest: Real = abs(real((time - this.foreignAt) | 0));
    let runnerUp: Real = FAR_TICKS;
    for (let slot: Int = 0; slot < this.turns.rotors.length; slot++) {
      const rotor: Rotor = this.turns.rotors[slot];
      if (!rotor.covers(time)) continue;
      const forecast: SweepForecast = this.forecastOf(slot, time);
      if (forecast.surpriseTicks(sensor, time) < FOLLOWING_TICKS) {
        if (due >= 0) return this.collision();
        due = rotor.channel;
      }
      const distance: Real = forecast.distanceTicks(sensor, time);
      runnerUp = min(runnerUp, distance < nearest ? nearest : distance);
      if (distance >= nearest) continue;
      nearest = distance;
      closest = rotor.channel;
    }
    if (due >= 0 || closest < 0 || nearest > real(QUIET_TICKS)) return due;
    return runnerUp > nearest * 2 + CLEARANCE_TICKS ? closest : this.collision();
  }

  private collision(): Int {
    this.counters.totals[TOTAL_COLLISIONS]++;
    return UNREAD;
  }
}
