// Times here are ticks of LINE_HZ.
import { abs, Int, List, list, min } from '../../../math/numeric.js';
import { channelPeriods } from '../channels.js';
import { CodeLock } from './code-lock.js';
import { CodeWindow, WIDEST_REACH } from './code-window.js';
import { BIT_TICKS, CODE_DOUBTED, CODE_GARBLED, CODE_SHARED, CODE_SILENT, CODE_STATION, LINE_HZ } from './data-line.js';

/** Beside one for each station, for readings that have yet to prove themselves. */
const SPARE_LOCKS: Int = 3;
/** Bits either side of the prediction. A rotor wanders by one from turn to turn, and the clocks' rates add a few. */
const USUAL_REACH: Int = 5;
/**
 * A pulse that no station was due for costs a wide match with every lock, and perhaps a blind search. Each is paid for
 * with about eight times the time that it takes on the board, so that noise cannot starve the tracker.
 */
const WIDE_MATCH_COST: Int = LINE_HZ / 1000;
const SEARCH_COST: Int = LINE_HZ / 70;
const MOST_CREDIT: Int = LINE_HZ / 4;

export interface DataLines {
  /**
   * Fills the window with this diode's samples from about its `time`, and sets that exactly. Gives SAMPLED, or else
   * CODE_NONE or CODE_SLIPPED.
   */
  sample(sensor: Int, window: CodeWindow): Int;
}
export const SAMPLED: Int = -1;

/** Tells which station a pulse came from, and when that station's turn began, from samples of the data line. */
export class CodeReader {
  /** If `read` gave a station's code: how long before the pulse its turn began. Otherwise 0. */
  sinceTurn: Int = 0;
  private readonly window: CodeWindow = new CodeWindow();
  private readonly lines: DataLines;
  private readonly locks: List<CodeLock>;
  private readonly periods: List<Int> = channelPeriods();
  private credit: Int = MOST_CREDIT;
  private readAt: Int = 0;
  /** Of the best match so far: its lock or -1, its code, the start of its turn, and its wrong levels. */
  private best: Int = -1;
  private code: Int = 0;
  private turnStart: Int = 0;
  private errors: Int = 0;

  constructor(stationCount: Int, lines: DataLines) {
    const locks: List<CodeLock> = list<CodeLock>(stationCount + SPARE_LOCKS);
    this.lines = lines;
    this.locks = locks;
    for (let i: Int = 0; i < locks.length; i++) locks[i] = new CodeLock();
  }

  /** One of the CODE numbers. */
  read(sensor: Int, start: Int, width: Int): Int {
    const window: CodeWindow = this.window;
    this.sinceTurn = 0;
    window.aim(start, width);
    const outcome: Int = this.lines.sample(sensor, window);
    if (outcome !== SAMPLED) return outcome;
    if (!window.demodulate()) return CODE_SILENT;
    this.credit = min(this.credit + min(abs(((window.time - this.readAt) | 0) >> 1), MOST_CREDIT) * 2, MOST_CREDIT);
    this.readAt = window.time;
    for (let i: Int = 0; i < this.locks.length; i++) this.locks[i].predict(window.time);
    this.matchLocks(false);
    if (this.best < 0 && this.credit > 0) this.matchLocks(true);
    if (this.best < 0) {
      if (this.credit > 0) this.search();
      return CODE_GARBLED;
    }
    const lock: CodeLock = this.locks[this.best];
    lock.confirm(this.code, this.turnStart);
    if (!lock.isBelieved()) return CODE_DOUBTED;
    for (let i: Int = 0; i < this.locks.length; i++) {
      const other: CodeLock = this.locks[i];
      if (other !== lock && other.isBelieved() && other.code >> 1 === this.code >> 1) return CODE_SHARED;
    }
    this.sinceTurn = (start - this.turnStart) | 0;
    return CODE_STATION + this.code;
  }

  /** Tries the believed stations that are due, or else all locks. More tries pass more by chance, so those allow less. */
  private matchLocks(wide: boolean): void {
    const window: CodeWindow = this.window;
    this.best = -1;
    this.errors = (wide ? window.tolerance >> 1 : window.tolerance) + 1;
    for (let i: Int = 0; i < this.locks.length; i++) {
      const lock: CodeLock = this.locks[i];
      if (wide ? lock.code < 0 : !(lock.isBelieved() && lock.isDue())) continue;
      // The OOTX bit can change only with the turn.
      for (let flip: Int = 0; flip <= min(lock.turns, 1) && this.errors > 0; flip++) {
        if (wide) this.credit -= WIDE_MATCH_COST;
        const errors: Int = window.match(lock.code ^ flip, lock.position, wide ? WIDEST_REACH : USUAL_REACH);
        if (errors >= this.errors) continue;
        this.best = i;
        this.errors = errors;
        this.code = window.code;
        this.turnStart = window.turnStart;
      }
    }
  }

  /** Gives a blind reading a free lock, or else the doubted one that has been silent longest. */
  private search(): void {
    const window: CodeWindow = this.window;
    this.credit -= SEARCH_COST;
    if (window.search() > window.tolerance) return;
    const position: Int = (window.time - window.turnStart) | 0;
    let chosen: Int = -1;
    let oldest: Int = -1;
    for (let i: Int = 0; i < this.locks.length; i++) {
      const lock: CodeLock = this.locks[i];
      const known: boolean = abs(lock.position * BIT_TICKS - position) < WIDEST_REACH * BIT_TICKS;
      if (known && lock.code >> 1 === window.code >> 1) return;
      const age: Int = lock.code < 0 ? LINE_HZ : (window.time - lock.start) | 0;
      if (lock.isBelieved() || age <= oldest) continue;
      chosen = i;
      oldest = age;
    }
    // The periods are at 48 MHz, which is 4 / 7 of the line's clock.
    const period: Int = (this.periods[window.code >> 1] >> 2) * 7;
    if (chosen >= 0 && position < period) this.locks[chosen].open(window.code, window.turnStart, period, window.time);
  }
}
