// Times here are ticks of 48 MHz, and channels count from 0.
import { Crc32 } from '../../math/crc32.js';
import { Instant } from '../../math/instant.js';
import { Int, Ints, int, ints, List, list, Real, real } from '../../math/numeric.js';
import {
  DIODE_PULSES,
  LightCounters,
  SLOT_LOST_SYNCS,
  SLOT_SYNCS,
  TOTAL_LATE,
  TOTAL_STRAYS,
} from '../light-counters.js';
import { BIT_LOST } from '../ootx.js';
import { StationTable } from '../station.js';
import { applyBroadcast } from '../station-info.js';
import { SweepSink } from '../sweep.js';
import { SweepBuilder } from '../sweep-builder.js';
import { TickClock } from '../tick-clock.js';
import { CHANNEL_COUNT, channelPeriods } from './channels.js';
import { Rotor, wholeTurns } from './rotor.js';

const CLOCK_HZ: Int = 48000000;
/** 1.5 ms, or 27 degrees, without a hit ends a sweep. */
export const QUIET_TICKS: Int = 72000;

/** Version 2: starts of turns and hits, each with its channel, to sweeps. */
export class TurnDecoder {
  readonly clock: TickClock = new TickClock(CLOCK_HZ);
  readonly now: Instant;
  /** By slot. */
  readonly rotors: List<Rotor>;
  private readonly table: StationTable;
  private readonly counters: LightCounters;
  private readonly periods: List<Int> = channelPeriods();
  /** By channel: the last start, whether or not it fitted the rhythm. */
  private readonly lastStarts: Ints = ints(CHANNEL_COUNT);
  /** By channel: how many doubted starts in a row were whole periods after the one before. */
  private readonly agreements: Ints = ints(CHANNEL_COUNT);
  private running: boolean = false;
  private latest: Int = 0;
  /** A hit before this would put the sweeps out of order. */
  private closedUntil: Int = 0;

  constructor(table: StationTable, counters: LightCounters, sink: SweepSink) {
    const crc: Crc32 = new Crc32();
    const rotors: List<Rotor> = list<Rotor>(table.slots.length);
    this.table = table;
    this.counters = counters;
    this.rotors = rotors;
    this.now = this.clock.now;
    for (let slot: Int = 0; slot < rotors.length; slot++) {
      rotors[slot] = new Rotor(new SweepBuilder(counters, this.clock, sink), counters.diodeCount, crc);
    }
  }

  /** The slot of this channel, or -1. */
  slotOf(channel: Int): Int {
    for (let slot: Int = 0; slot < this.rotors.length; slot++) if (this.rotors[slot].channel === channel) return slot;
    return -1;
  }

  /** False if the start does not fit the channel's period, which is how a wrong label shows. A turn may be told twice. */
  onTurn(channel: Int, start: Int, bit: Int): boolean {
    if (channel < 0 || channel >= CHANNEL_COUNT) return false;
    let slot: Int = this.slotOf(channel);
    let turns: Int = -1;
    if (slot >= 0 && this.rotors[slot].locked) {
      turns = wholeTurns((start - this.rotors[slot].start) | 0, this.rotors[slot].period);
    }
    if (turns < 0) slot = this.acquire(channel, start);
    if (slot < 0) return false;
    this.lastStarts[channel] = start;
    this.advance(start);
    if (turns !== 0) this.hear(slot, start, bit);
    if (turns > 0) this.counters.addToSlot(slot, SLOT_LOST_SYNCS, turns - 1);
    this.rotors[slot].beginTurn(start, turns);
    return true;
  }

  onHit(channel: Int, sensor: Int, time: Int, width: Int): void {
    if (sensor < 0 || sensor >= this.counters.diodeCount) return;
    this.counters.addToDiode(sensor, DIODE_PULSES, 1);
    const slot: Int = channel < 0 ? -1 : this.slotOf(channel);
    if (slot < 0 || !this.rotors[slot].covers(time)) {
      this.counters.totals[TOTAL_STRAYS]++;
      return;
    }
    const rotor: Rotor = this.rotors[slot];
    this.advance(time);
    if (rotor.builder.sweep.count > 0 && rotor.axisAt(time) !== rotor.axis) this.deliver(0);
    if (((time - this.closedUntil) | 0) < 0) this.counters.totals[TOTAL_LATE]++;
    else rotor.add(sensor, time, width);
  }

  /** The time has reached `time`. A step back of over a second is a jump, and counts as most of a wrap forward. */
  advance(time: Int): void {
    const step: Int = (time - this.latest) | 0;
    if (this.running && step <= 0 && step > -CLOCK_HZ) return;
    if (step < 0) this.deliver(0);
    this.latest = time;
    this.deliver(QUIET_TICKS);
    if (!this.running || step < 0 || step > QUIET_TICKS || ((time - this.closedUntil) | 0) > QUIET_TICKS) {
      this.closedUntil = (time - QUIET_TICKS) | 0;
    }
    this.running = true;
    this.clock.leapTo(time);
    for (let slot: Int = 0; slot < this.rotors.length; slot++) {
      const rotor: Rotor = this.rotors[slot];
      if (((time - rotor.start) | 0) > CLOCK_HZ || step < 0) rotor.locked = false;
    }
  }

  /** Passes on the sweeps under way without waiting for quiet, if each has hit every diode. */
  deliverIfComplete(): void {
    for (let slot: Int = 0; slot < this.rotors.length; slot++) {
      const builder: SweepBuilder = this.rotors[slot].builder;
      if (builder.sweep.count > 0 && !builder.hitEveryDiode()) return;
    }
    this.deliver(0);
  }

  finish(): void {
    this.deliver(0);
  }

  /** Passes on, oldest first, the sweeps whose last hit is at least this old. */
  private deliver(ageTicks: Int): void {
    for (;;) {
      let oldest: Int = -1;
      let oldestAge: Int = ageTicks;
      for (let slot: Int = 0; slot < this.rotors.length; slot++) {
        const builder: SweepBuilder = this.rotors[slot].builder;
        const age: Int = (this.latest - builder.latest) | 0;
        if (builder.sweep.count === 0 || age < oldestAge) continue;
        oldest = slot;
        oldestAge = age;
      }
      if (oldest < 0) return;
      this.closedUntil = (this.latest - oldestAge) | 0;
      this.rotors[oldest].builder.deliver(oldest, this.rotors[oldest].axis);
    }
  }

  /** Gives the channel's slot, or -1. A known one needs two starts whole periods apart, and a new one three. */
  private acquire(channel: Int, start: Int): Int {
    const period: Real = real(this.periods[channel]);
    const turns: Int = wholeTurns((start - this.lastStarts[channel]) | 0, period);
    this.lastStarts[channel] = start;
    if (turns < 0) this.agreements[channel] = 0;
    if (turns < 1) return -1;
    this.agreements[channel]++;
    let slot: Int = this.slotOf(channel);
    if (slot >= 0 || this.agreements[channel] < 2) return slot;
    slot = this.slotOf(-1);
    for (let i: Int = 0; slot < 0 && i < this.rotors.length; i++) if (!this.rotors[i].locked) slot = i;
    if (slot < 0) return -1;
    const rotor: Rotor = this.rotors[slot];
    rotor.channel = channel;
    rotor.period = period;
    rotor.start = start;
    rotor.ootx.reset();
    this.table.occupy(slot, 2, channel);
    return slot;
  }

  private hear(slot: Int, start: Int, bit: Int): void {
    const rotor: Rotor = this.rotors[slot];
    const turns: Int = int(real((start - rotor.start) | 0) / rotor.period + 0.5);
    for (let lost: Int = 1; lost < turns; lost++) rotor.ootx.push(BIT_LOST);
    this.counters.addToSlot(slot, SLOT_SYNCS, 1);
    applyBroadcast(this.table, this.counters, slot, rotor.ootx, rotor.ootx.push(bit & 1));
  }
}
