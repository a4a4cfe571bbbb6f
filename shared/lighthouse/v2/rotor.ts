// Times here are ticks of 48 MHz.
import { Crc32 } from '../../math/crc32.js';
import { abs, Int, Ints, int, ints, PI, Real, Reals, real, reals } from '../../math/numeric.js';
import { OotxReader, VERSION_2_BYTES } from '../ootx.js';
import { SweepBuilder } from '../sweep-builder.js';

/** Real turns start within 60 ticks of their prediction, and the periods of two channels differ by 2000 or more. */
const ON_TIME_TICKS: Real = 400;
/** About 0.15 s. */
const MOST_BRIDGED_TURNS: Int = 8;
const TURNS_AVERAGED: Real = 64;
/** The two planes are a third of a turn apart at the horizon, and a ninth at 48 degrees from it. */
const LEAST_PLANE_GAP: Real = 0.111;
/** A diode's last hit says where its next will be for this many turns. */
const TURNS_REMEMBERED: Real = 3;
/** 40 mrad from one turn to the next: 2 m/s at 1 m. */
export const NEAR_TICKS: Real = 6000;
export const FAR_TICKS: Real = 1e6;

/** How many whole periods `ticks` is, give or take a little; -1 if it is not that, or too many. */
export function wholeTurns(ticks: Int, period: Real): Int {
  const turns: Int = int(real(ticks) / period + 0.5);
  return turns <= MOST_BRIDGED_TURNS && abs(real(ticks) - real(turns) * period) < ON_TIME_TICKS ? turns : -1;
}

/** The rotor of one version 2 station, and the sweep that it is making. */
export class Rotor {
  /** From 0; -1 while the slot is free. */
  channel: Int = -1;
  /** Whether `start` is recent enough to give angles. */
  locked: boolean = false;
  /** Of the latest turn that was seen. */
  start: Int = 0;
  period: Real = 0;
  /** Of the sweep in `builder`. */
  axis: Int = 0;
  readonly builder: SweepBuilder;
  readonly ootx: OotxReader;
  /** At `2 * diode + axis`: the last hit, and by how many ticks a turn the hits are moving. */
  private readonly lastHits: Ints;
  private readonly drifts: Reals;
  /** The share of a turn that divides the first plane's hits from the second's. */
  private divide: Real = 0.5;
  private firstShare: Real = 1;
  private lastShare: Real = 0;

  constructor(builder: SweepBuilder, diodeCount: Int, crc: Crc32) {
    this.builder = builder;
    this.ootx = new OotxReader(VERSION_2_BYTES, crc);
    this.lastHits = ints(diodeCount * 2);
    this.drifts = reals(diodeCount * 2);
  }

  /** A turn began at `start`, which is `turns` after the last; -1 if that is not known. */
  beginTurn(start: Int, turns: Int): void {
    if (turns > 0) this.period += (real((start - this.start) | 0) / real(turns) - this.period) / TURNS_AVERAGED;
    this.start = start;
    this.locked = true;
    if (turns === 0) return;
    // Far to one side both planes pass in the same half of the turn, so the divide follows the rig.
    if (turns < 0) this.divide = 0.5;
    else if (this.lastShare - this.firstShare > LEAST_PLANE_GAP) this.divide = (this.firstShare + this.lastShare) / 2;
    this.firstShare = 1;
    this.lastShare = 0;
  }

  covers(time: Int): boolean {
    const turns: Real = real((time - this.start) | 0) / this.period;
    return this.locked && turns > -1 && turns < real(MOST_BRIDGED_TURNS);
  }

  axisAt(time: Int): Int {
    return this.shareAt(time) < this.divide ? 0 : 1;
  }

  /** How far a hit is from where this diode's last ones on that plane predict it. */
  surpriseTicks(sensor: Int, time: Int): Real {
    const at: Int = sensor * 2 + this.axisAt(time);
    const turns: Real = this.turnsSinceHit(at, time);
    if (turns === 0 || turns > TURNS_REMEMBERED) return FAR_TICKS;
    return abs(real((time - this.lastHits[at]) | 0) - turns * (this.period + this.drifts[at]));
  }

  /** The planes cross straight ahead at one third and two thirds of the turn. */
  add(sensor: Int, time: Int, width: Int): void {
    const share: Real = this.shareAt(time);
    this.axis = this.axisAt(time);
    const at: Int = sensor * 2 + this.axis;
    const turns: Real = this.turnsSinceHit(at, time);
    const drift: Real = turns === 0 ? FAR_TICKS : real((time - this.lastHits[at]) | 0) / turns - this.period;
    this.drifts[at] = abs(drift) < NEAR_TICKS ? drift : 0;
    this.lastHits[at] = time;
    if (share < this.firstShare) this.firstShare = share;
    if (share > this.lastShare) this.lastShare = share;
    this.builder.add(sensor, (share - real(this.axis + 1) / 3) * PI * 2, time, width, turns === 0);
  }

  private turnsSinceHit(at: Int, time: Int): Real {
    return real(int(abs(real((time - this.lastHits[at]) | 0)) / this.period + 0.5));
  }

  private shareAt(time: Int): Real {
    const turns: Real = real((time - this.start) | 0) / this.period;
    return turns - real(int(turns + 1) - 1);
  }
}
