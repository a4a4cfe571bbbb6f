import { Int, int, max, min, Real, real } from '../../math/numeric.js';
import { LightCounters, TOTAL_LATE, TOTAL_OUTSIDE } from '../light-counters.js';
import { SweepBuilder } from '../sweep-builder.js';
import { angleAfterFlash } from './flash-code.js';
import { FlashTrain } from './flash-train.js';

// Shares of a turn after the flash. The laser is on from 0.089 to 0.433, and fragments of flashes lie outside that.
const OPENS: Real = 0.075;
const CLOSES: Real = 0.444;
/** 0.33 ms, or 7 degrees: more than a rig moves between sweeps, unless it is very near. */
const PATIENCE: Real = 0.02;

function waitAfterHits(train: FlashTrain, axis: Int, patience: Real): Int {
  const closes: Int = int(train.turn * CLOSES);
  return train.reach[axis] === 0 ? closes : min(train.reach[axis] + int(train.turn * patience), closes);
}

/** Ticks from the train's due flash until its sweep is passed on, if the hits come about as they did last time. */
export function usualWait(train: FlashTrain): Int {
  return waitAfterHits(train, train.axis, PATIENCE);
}

/** The time after a flash in which short pulses are that station's hits. */
export class SweepWindow {
  /** True until the sweep has been passed on. */
  waiting: boolean = false;
  private open: boolean = false;
  private train: FlashTrain;
  private axis: Int = 0;
  private flashStart: Int = 0;
  private usualEnd: Int = 0;
  private readonly builder: SweepBuilder;
  private readonly counters: LightCounters;

  constructor(anyTrain: FlashTrain, builder: SweepBuilder, counters: LightCounters) {
    this.train = anyTrain;
    this.builder = builder;
    this.counters = counters;
  }

  /** The train's due flash, at `start`, announces a sweep. */
  begin(train: FlashTrain, start: Int): void {
    // When both stations announce one, a flash was misread or a mode has changed, and the hits could be either's.
    const contested: boolean = this.open && real((start - this.flashStart) | 0) < train.turn * OPENS;
    this.close();
    if (contested || !train.recognised || !train.check.axesKnown) return;
    this.open = true;
    this.waiting = true;
    this.train = train;
    this.axis = train.axis;
    this.flashStart = start;
    this.usualEnd = usualWait(train);
  }

  /** When the sweep is passed on unless more hits come. With none yet, one may come until the window closes. */
  deadline(expectHits: boolean): Int {
    let wait: Int = expectHits ? this.usualEnd : int(this.train.turn * CLOSES);
    // With half the patience, ordinary motion leaves the deadline where it was promised.
    if (this.builder.sweep.count > 0) wait = max(this.usualEnd, waitAfterHits(this.train, this.axis, PATIENCE / 2));
    return (this.flashStart + wait) | 0;
  }

  /** Every pulse that starts before `now` has been added. */
  elapse(now: Int): void {
    if (!this.open) return;
    if (real((now - this.flashStart) | 0) >= this.train.turn * CLOSES) this.close();
    else if (this.waiting && ((now - this.deadline(false)) | 0) >= 0) this.deliver();
  }

  add(sensor: Int, start: Int, width: Int): void {
    const delay: Int = (start - this.flashStart) | 0;
    if (!this.open || real(delay) < this.train.turn * OPENS) {
      this.counters.totals[TOTAL_OUTSIDE]++;
      return;
    }
    this.train.reach[this.axis] = delay;
    if (!this.waiting) {
      this.counters.totals[TOTAL_LATE]++;
      return;
    }
    const angle: Real = angleAfterFlash(real(delay) + real(width) / 2, this.train.turn);
    this.builder.add(sensor, angle, (start + (width >> 1)) | 0, width, false);
  }

  close(): void {
    this.deliver();
    this.open = false;
  }

  private deliver(): void {
    this.waiting = false;
    this.builder.deliver(this.train.slot, this.axis);
  }
}
