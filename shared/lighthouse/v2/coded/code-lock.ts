// Times here are ticks of LINE_HZ, and positions are bits since the start of a turn.
import { abs, Int, int, quotient, Real, real } from '../../../math/numeric.js';
import { BIT_TICKS } from './data-line.js';

/** A station that is not heard for this long, about 0.15 s, has to be found again. */
const MOST_SILENT_TURNS: Int = 8;
/** So many matches prove a true station several times over. A wrong reading that repeats on a still rig ends here. */
const MOST_DOUBTED_MATCHES: Int = 8;
const TURNS_AVERAGED: Int = 16;
/** 7 degrees: a hit this near one of the last two is the same sweep, a turn later. */
const NEAR_BITS: Int = 2400;
/** The two sweeps of a turn are at least a ninth of it apart. */
const LEAST_SWEEP_GAP_BITS: Int = 12000;
/** Both give one start to within this, even if the receiver's clock is 130 ppm off. */
const ONE_START_TICKS: Int = BIT_TICKS * 6;

/** Follows the code of one station, or of what may prove to be one. */
export class CodeLock {
  /** Twice the channel plus the OOTX bit, at the last match; -1 while the lock is free. */
  code: Int = -1;
  /** Of the turn of the last match. */
  start: Int = 0;
  /** What `predict` found: whole turns since `start`, and the position after those. */
  turns: Int = 0;
  position: Int = 0;
  private period: Real = 0;
  private periodsMeasured: Int = 0;
  private sweepsAgree: boolean = false;
  private doubtedMatches: Int = 0;
  /** Of the last match, and of the one before that was another sweep. */
  private lastPosition: Int = 0;
  private otherPosition: Int = 0;

  /** From one blind reading, made at `time`. */
  open(code: Int, start: Int, period: Int, time: Int): void {
    this.code = code;
    this.start = start;
    this.period = real(period);
    this.periodsMeasured = 0;
    this.sweepsAgree = false;
    this.doubtedMatches = 0;
    this.predict(time);
    this.lastPosition = this.position;
  }

  /** A wrong reading can repeat at the right period, but it says nothing true of the turn's other sweep. */
  isBelieved(): boolean {
    return this.code >= 0 && this.sweepsAgree && this.periodsMeasured > 0;
  }

  /** Works out where in its turn the station is at `time`, or frees the lock. */
  predict(time: Int): void {
    if (this.code < 0) return;
    const since: Int = (time - this.start) | 0;
    this.turns = int(real(since) / this.period);
    this.position = quotient(since - int(real(this.turns) * this.period), BIT_TICKS);
    if (since < 0 || this.turns > MOST_SILENT_TURNS || this.doubtedMatches > MOST_DOUBTED_MATCHES) this.code = -1;
  }

  /** After `predict`: whether one of its sweeps is due on the diode. */
  isDue(): boolean {
    return abs(this.position - this.lastPosition) < NEAR_BITS || abs(this.position - this.otherPosition) < NEAR_BITS;
  }

  /** After `predict`: the pulse had this code, in a turn that began at `start`. */
  confirm(code: Int, start: Int): void {
    const elapsed: Int = (start - this.start) | 0;
    const moved: Int = abs(this.position - this.lastPosition);
    if (this.turns > 0) {
      if (this.periodsMeasured < TURNS_AVERAGED) this.periodsMeasured++;
      this.period += (real(elapsed) / real(this.turns) - this.period) / real(this.periodsMeasured);
    } else if (moved > LEAST_SWEEP_GAP_BITS && abs(elapsed) < ONE_START_TICKS) this.sweepsAgree = true;
    if (moved >= NEAR_BITS) this.otherPosition = this.lastPosition;
    if (!this.isBelieved()) this.doubtedMatches++;
    this.lastPosition = this.position;
    this.code = code;
    this.start = start;
  }
}
