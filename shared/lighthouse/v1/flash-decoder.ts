import { Int, int, Real, real } from '../../math/numeric.js';
import { DIODE_SYNCS, LightCounters, SLOT_LOST_SYNCS, SLOT_SYNCS, TOTAL_STRAYS } from '../light-counters.js';
import { BIT_LOST } from '../ootx.js';
import { PulseSink } from '../pulse.js';
import { StationTable } from '../station.js';
import { SweepBuilder } from '../sweep-builder.js';
import { Flash } from './flash.js';
import { CODE_DATA, CODE_SKIP, CYCLE_TICKS, SHORTEST_FLASH_TICKS } from './flash-code.js';
import { FlashTrain, MOST_BRIDGED } from './flash-train.js';
import { StationPair } from './station-pair.js';
import { SweepWindow, usualWait } from './sweep-window.js';

/** On real devices the pulses of one flash start up to 3000 ticks apart. */
const FLASH_SPREAD_TICKS: Real = 3500;
/** A flash this long overdue was missed. */
const OVERDUE_TICKS: Real = 10000;
/** Version 1 pulses, in the order of their starts, to sweeps. */
export class FlashDecoder implements PulseSink {
  private readonly counters: LightCounters;
  private readonly flash: Flash;
  private readonly pair: StationPair;
  private readonly window: SweepWindow;

  constructor(table: StationTable, counters: LightCounters, clockHz: Int, builder: SweepBuilder) {
    const pair: StationPair = new StationPair(table, counters);
    this.counters = counters;
    this.flash = new Flash(clockHz, counters.diodeCount);
    this.pair = pair;
    this.window = new SweepWindow(pair.one, builder, counters);
  }

  onPulse(sensor: Int, start: Int, width: Int): void {
    this.elapse(start);
    const widthTicks: Real = real(width) * this.flash.scale;
    if (widthTicks < SHORTEST_FLASH_TICKS) this.window.add(sensor, start, width);
    else this.flash.add(sensor, start, widthTicks);
  }

  /** Every pulse that starts before `now` has been given. Calling this more or less often changes no sweep. */
  elapse(now: Int): void {
    if (this.flash.diodes !== 0) {
      if (this.ticksBetween(this.flash.firstStart, now) < FLASH_SPREAD_TICKS) return;
      this.endFlash();
    }
    for (let train: FlashTrain = this.nextTrain(); train.isPredicted(); train = this.nextTrain()) {
      if (this.ticksBetween(train.due, now) < OVERDUE_TICKS) break;
      this.bridge(train);
    }
    this.window.elapse(now);
  }

  /** Ticks from `now` until the next sweep should be complete; half a cycle if none is in prospect. */
  ticksToDeadline(now: Int): Int {
    if (this.window.waiting) {
      const usual: Int = (this.window.deadline(true) - now) | 0;
      return usual > 0 ? usual : (this.window.deadline(false) - now) | 0;
    }
    const one: FlashTrain = this.pair.one;
    const train: FlashTrain = one.canBridge() ? one : this.pair.other;
    if (!train.canBridge()) return int(CYCLE_TICKS / 2 / this.flash.scale);
    return (train.due + usualWait(train) - now) | 0;
  }

  /** Passes on the sweep under way, and stops predicting. */
  interrupt(): void {
    this.window.close();
    this.flash.diodes = 0;
    this.pair.one.forget();
    this.pair.other.forget();
  }

  private ticksBetween(earlier: Int, later: Int): Real {
    return real((later - earlier) | 0) * this.flash.scale;
  }

  private nextTrain(): FlashTrain {
    const one: FlashTrain = this.pair.one;
    const other: FlashTrain = this.pair.other;
    return one.isPredicted() && (!other.isPredicted() || ((one.due - other.due) | 0) < 0) ? one : other;
  }

  private endFlash(): void {
    if (this.pair.claim(this.flash)) this.follow(this.pair.claimant, this.flash);
    else this.counters.totals[TOTAL_STRAYS]++;
    this.flash.diodes = 0;
  }

  private follow(train: FlashTrain, flash: Flash): void {
    this.counters.addToSlot(train.slot, SLOT_SYNCS, 1);
    if (train.missed <= MOST_BRIDGED) this.counters.addToSlot(train.slot, SLOT_LOST_SYNCS, train.missed);
    for (let diode: Int = 0; diode < this.counters.diodeCount; diode++) {
      this.counters.addToDiode(diode, DIODE_SYNCS, (flash.diodes >> diode) & 1);
    }
    this.learnBias(train, flash);
    this.pair.hear(train, (flash.code() & CODE_DATA) === 0 ? 0 : 1);
    if (train.announcesSweep(flash)) this.window.begin(train, flash.start);
    else if ((flash.code() & CODE_SKIP) === 0) this.contest(this.pair.partnerOf(train), train.axis);
    train.see(flash);
  }

  private learnBias(train: FlashTrain, flash: Flash): void {
    let steps: Int = 0;
    if (flash.isClean()) steps = train.check.add(flash.level, flash.biasTicks());
    else train.check.pass();
    flash.learn(steps);
    if (steps === 0) return;
    this.pair.one.check.restart();
    this.pair.other.check.restart();
  }

  /** A flash that should have skipped did not. If its station has begun to sweep alone, the hits are not the partner's. */
  private contest(partner: FlashTrain, axis: Int): void {
    partner.stopBridging(axis);
    if (partner.missed > 0) this.window.close();
  }

  private bridge(train: FlashTrain): void {
    this.pair.hear(train, BIT_LOST);
    if (train.canBridge()) this.window.begin(train, train.due);
    train.miss();
  }
}
