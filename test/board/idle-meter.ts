// With USB connected Espruino never sleeps: it spins round its idle loop. This tells that spinning from work by the
// registers that the interpreter reads, so it needs no symbols and serves any image, and it lets the chip skip ahead.
import { HERTZ } from './chip/clock.js';
import { REGISTER } from './chip/core.js';
import { BASE, SRAM_BASE, SRAM_SIZE } from './chip/memory-map.js';
import { RTC } from './chip/system/rtc.js';
import { SCB } from './chip/system/scb.js';
import { SYST } from './chip/system/systick.js';

// Measured on 2v29: each pass of the idle loop reads the time once, 424 bytes down the stack. It takes 1,700
// cycles, and 3,400 more for each timer. Calling even an empty function adds 6,500.
const IDLE_STACK_BYTES = 640;
const LONGEST_IDLE_PASS = 24_000;
const PASS_JITTER = 2000;
/** A write to a full console asks whether it is in an interrupt, again and again, this close together. */
const LONGEST_WAITING_PASS = 200;
const BLOCKED_SKIP_CYCLES = HERTZ / 1000;

export class IdleMeter {
  /** Cycles in idle passes, and those that a blocked write would have spent in the time that was skipped. */
  idle = 0;
  blocked = 0;
  passStart = 0;
  lastPass = 0;
  /** The length of the last pass that repeated the one before. */
  idlePass = 0;
  lastWait = 0;

  /** After each idle pass the chip skips `skipSeconds`, or to its next interrupt. So a timer can be that much late. */
  constructor(chip, skipSeconds) {
    this.chip = chip;
    // An ideal chip does all in half the cycles. Unscaled, a pass that runs a watch would be taken for an idle one.
    this.scale = chip.ideal ? 0.5 : 1;
    this.skipCycles = skipSeconds * HERTZ;
    chip.onRead = (address) => {
      if (chip.nvic.active.length > 0) return;
      // For its first two seconds Espruino takes the time from the RTC.
      if (address === BASE.SysTick + SYST.CVR || address === BASE.RTC + RTC.SSR) this.onTimeRead();
      if (address === BASE.SCB + SCB.ICSR) this.onStateRead();
    };
  }

  /** Every cycle so far, interrupts included, except what each pass of the idle loop takes when nothing happens. */
  get work() {
    return this.chip.charged + this.chip.exceptionCycles - this.idle + this.blocked;
  }

  get outsideHandlers() {
    return this.chip.charged - this.chip.inHandlers;
  }

  /** Comes before the read that caused it, so that the interpreter gets the new time. Gives the cycles skipped. */
  skip(cycles) {
    const start = this.chip.clock.now;
    this.chip.wait(cycles);
    this.chip.core.stopAfter(0);
    return this.chip.clock.now - start;
  }

  onTimeRead() {
    if (SRAM_BASE + SRAM_SIZE - this.chip.core.get(REGISTER.SP) > IDLE_STACK_BYTES) return;
    const pass = this.outsideHandlers - this.passStart;
    if (pass < LONGEST_IDLE_PASS * this.scale && Math.abs(pass - this.lastPass) < PASS_JITTER * this.scale)
      this.idlePass = pass;
    if (Math.abs(pass - this.idlePass) < PASS_JITTER * this.scale) {
      this.idle += pass;
      this.skip(this.skipCycles);
    } else if (pass > this.idlePass) this.idle += this.idlePass;
    this.passStart += pass;
    this.lastPass = pass;
  }

  onStateRead() {
    if (this.outsideHandlers - this.lastWait < LONGEST_WAITING_PASS * this.scale) {
      this.blocked += this.skip(BLOCKED_SKIP_CYCLES);
    }
    this.lastWait = this.outsideHandlers;
  }
}
