import { abs, Int, int, quotient, Real, real } from '../../math/numeric.js';
import { LightCounters, SLOT_SYNCS, TOTAL_STALE } from '../light-counters.js';
import { PulseSink } from '../pulse.js';
import { PulseQueue } from '../pulse-queue.js';
import { StationTable } from '../station.js';
import { SweepSink } from '../sweep.js';
import { PulseDecoder } from './pulse-decoder.js';

/** Rows may be this far out of order. The worst in real recordings is 6 ms. */
const DISORDER: Real = 0.02;
/** The pulses of that time on 32 diodes, with reflections. */
const QUEUE_LENGTH: Int = 1024;
/** This many rows in a row on another time make it the true time. */
const CONVINCING_ROWS: Int = 32;
/** So do this many, if the rows after them are later still. */
const GLIMPSE_ROWS: Int = 3;

/** Version 1 pulses from a recording, which can hold stale rows and jumps in time, to sweeps. */
export class RecordedPulses implements PulseSink {
  private decoder: PulseDecoder;
  private readonly table: StationTable;
  private readonly counters: LightCounters;
  private readonly sink: SweepSink;
  private readonly disorderTicks: Int;
  /** Rows that agree with each other, but not with those before them. */
  private readonly suspects: PulseQueue = new PulseQueue(CONVINCING_ROWS);
  private lastSuspect: Int = 0;
  private latest: Int = 0;
  private started: boolean = false;

  constructor(table: StationTable, counters: LightCounters, clockHz: Int, sink: SweepSink) {
    this.table = table;
    this.counters = counters;
    this.sink = sink;
    this.disorderTicks = int(real(clockHz) * DISORDER);
    this.decoder = new PulseDecoder(table, counters, clockHz, sink, QUEUE_LENGTH);
  }

  onPulse(sensor: Int, start: Int, width: Int): void {
    if (sensor < 0 || sensor >= this.counters.diodeCount) return;
    const step: Int = (start - this.latest) | 0;
    if (this.started && abs(step) <= this.disorderTicks) {
      this.dropSuspects();
      this.decoder.onPulse(sensor, start, width);
      if (step > 0) this.latest = start;
      this.decoder.advance((this.latest - this.disorderTicks) | 0);
    } else if (this.started && step < 0 && step > -this.decoder.clock.hertz) {
      // A repeat of the last second, rather than a darkness of nearly a whole wrap.
      this.counters.totals[TOTAL_STALE]++;
    } else {
      this.suspect(sensor, start, width);
    }
  }

  finish(): void {
    if (!this.started || this.isGlimpse()) this.believeSuspects();
    this.dropSuspects();
    this.decoder.finish();
  }

  private suspect(sensor: Int, start: Int, width: Int): void {
    const step: Int = (start - this.lastSuspect) | 0;
    if (abs(step) > this.disorderTicks) {
      if (step > 0 && this.isGlimpse()) this.believeSuspects();
      this.dropSuspects();
    }
    this.lastSuspect = start;
    this.suspects.insert(sensor, start, width);
    if (this.suspects.isFull()) this.believeSuspects();
  }

  private isGlimpse(): boolean {
    return this.started && this.suspects.count >= GLIMPSE_ROWS && ((this.lastSuspect - this.latest) | 0) > 0;
  }

  private dropSuspects(): void {
    this.counters.totals[TOTAL_STALE] += this.suspects.count;
    this.suspects.count = 0;
  }

  private believeSuspects(): void {
    if (this.suspects.count === 0) return;
    const start: Int = this.suspects.firstStart();
    if (this.started) this.decoder.advance((this.latest + (this.disorderTicks >> 4)) | 0);
    if (this.counters.slots[SLOT_SYNCS] === 0) this.startAfresh();
    else this.crossGap(start);
    this.started = true;
    this.latest = this.lastSuspect;
    while (this.suspects.count > 0) this.suspects.passFirst(this.decoder);
  }

  /** Nothing before the jump was a station's light, so it has no say in how often the clock has wrapped. */
  private startAfresh(): void {
    this.decoder = new PulseDecoder(this.table, this.counters, this.decoder.clock.hertz, this.sink, QUEUE_LENGTH);
  }

  /** Time only goes forward, in steps that a 32-bit difference can hold. */
  private crossGap(end: Int): void {
    const step: Int = quotient(((end - this.latest) >>> 0) - this.disorderTicks, 8);
    for (let i: Int = 1; i <= 8; i++) this.decoder.advance((this.latest + step * i) | 0);
  }
}
