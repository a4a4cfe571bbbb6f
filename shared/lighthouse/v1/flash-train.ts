import { Crc32 } from '../../math/crc32.js';
import { abs, Int, Ints, int, ints, Real, real } from '../../math/numeric.js';
import { OotxReader, VERSION_1_BYTES } from '../ootx.js';
import { CodeCheck } from './code-check.js';
import { Flash } from './flash.js';
import { CODE_AXIS, CODE_SKIP } from './flash-code.js';
import { RhythmFinder } from './rhythm-finder.js';

/** 0.1 s. By then a real rotor has wandered about 0.3 mrad from its prediction. */
export const MOST_BRIDGED: Int = 12;
/** A minute. The prediction drifts by some 100 ticks a second, and the flashes of a pair are 20000 apart. */
const MOST_PREDICTED: Int = 7200;
/** A real flash comes within about 10 ticks of its prediction. */
const ON_TIME_TICKS: Real = 100;
/** A clean flash may be further off, but one that starts 1000 ticks late looks clean too, with a wrong data bit. */
const CLEAN_ON_TIME_TICKS: Real = 850;
const TURNS_AVERAGED: Int = 64;
const MOST_SURPRISES: Int = 2;

/** The flashes of one station. Each of its two rotors keeps a phase of its own, and they flash in turn. */
export class FlashTrain {
  slot: Int;
  /** False while this may be the other slot's station. */
  recognised: boolean = true;
  /** Flashes since the last one seen. */
  missed: Int = MOST_PREDICTED;
  /** The time and the axis of the next flash. */
  due: Int = 0;
  axis: Int = 0;
  /** The rotors' period, in ticks of the input. */
  turn: Real = 0;
  /** By axis: ticks of the input from the flash to the last hit of the latest sweep; 0 before the first. */
  readonly reach: Ints = ints(2);
  readonly ootx: OotxReader;
  readonly check: CodeCheck = new CodeCheck();
  private dueAfter: Int = 0;
  private turnsMeasured: Int = 0;
  /** The latest skip bits, the newest lowest. */
  private skips: Int = 0;
  /** Flashes that should have skipped and did not, since the last that did. */
  private surprises: Int = 0;
  /** By axis. */
  private readonly turnsUnseen: Ints = ints(2);

  constructor(slot: Int, crc: Crc32) {
    this.slot = slot;
    this.ootx = new OotxReader(VERSION_1_BYTES, crc);
  }

  /** Starts from the two flashes that the finder found before `flash`, which is then due. */
  lock(finder: RhythmFinder, flash: Flash): void {
    this.turn = real((flash.start - finder.firstStart) | 0);
    this.turnsMeasured = 0;
    this.skips = 0;
    this.surprises = MOST_SURPRISES;
    this.missed = 0;
    this.turnsUnseen[0] = 0;
    this.turnsUnseen[1] = 0;
    this.axis = finder.firstCode & CODE_AXIS;
    this.check.restart();
    if (flash.isClean()) {
      this.check.add(finder.firstCode, flash.biasTicks());
      this.check.add(finder.secondCode, flash.biasTicks());
    }
    this.step(finder.firstStart, (finder.firstCode & CODE_SKIP) !== 0);
    this.step(finder.secondStart, (finder.secondCode & CODE_SKIP) !== 0);
  }

  forget(): void {
    this.missed = MOST_PREDICTED;
  }

  isPredicted(): boolean {
    return this.missed < MOST_PREDICTED;
  }

  /** Whether it leaves cycles to a partner, as every station does but a lone one in mode A. */
  takesTurns(): boolean {
    return (this.skips & 15) !== 0;
  }

  /** A station that takes turns sweeps twice and then skips twice. */
  willSkip(): boolean {
    return this.takesTurns() && (this.skips & 2) === 0;
  }

  expects(flash: Flash): boolean {
    if (!this.isPredicted() || (flash.code() & CODE_AXIS) !== this.axis) return false;
    return abs(flash.ticksAfter(this.due)) < (flash.isClean() ? CLEAN_ON_TIME_TICKS : ON_TIME_TICKS);
  }

  /** Whether the due flash's time is known well enough for angles, should it be missed. */
  canBridge(): boolean {
    return this.isPredicted() && this.turnsUnseen[this.axis] * 2 < MOST_BRIDGED && !this.willSkip();
  }

  stopBridging(axis: Int): void {
    this.turnsUnseen[axis] += MOST_BRIDGED;
  }

  /** A flash can be cut short, which clears its skip bit, so it takes several to end the taking of turns. */
  announcesSweep(flash: Flash): boolean {
    return (flash.code() & CODE_SKIP) === 0 && (!this.willSkip() || this.surprises >= MOST_SURPRISES);
  }

  see(flash: Flash): void {
    if (this.turnsMeasured < TURNS_AVERAGED) this.turnsMeasured++;
    // `due` was predicted with a whole number of ticks a turn.
    const error: Real = real((flash.start - this.due) | 0) / real(this.turnsUnseen[this.axis] + 1);
    this.turn += (real(this.wholeTurn()) + error - this.turn) / real(this.turnsMeasured);
    this.turnsUnseen[this.axis] = 0;
    this.missed = 0;
    const sweeps: boolean = this.announcesSweep(flash);
    if ((flash.code() & CODE_SKIP) !== 0) this.surprises = 0;
    else if (!sweeps) this.surprises++;
    this.step(flash.start, !sweeps);
  }

  miss(): void {
    this.missed++;
    this.check.pass();
    this.turnsUnseen[this.axis]++;
    this.step(this.due, this.willSkip());
  }

  private wholeTurn(): Int {
    return int(this.turn + 0.5);
  }

  private step(start: Int, skipped: boolean): void {
    this.due = this.dueAfter;
    this.dueAfter = (start + this.wholeTurn()) | 0;
    this.axis ^= 1;
    this.skips = (this.skips << 1) | (skipped ? 1 : 0);
  }
}
