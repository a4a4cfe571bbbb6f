// With USB connected Espruino never sleeps: it spins round its idle loop. This tells that spinning from work by the
// registers that the interpreter reads, so it needs no symbols and serves any image, and it lets the chip skip ahead.
import { HERTZ } from './chip/clock.js';
import { REGISTER } from './chip/core.js';
import { BASE, SRAM_BASE, SRAM_SIZE } from './chip/memory-map.js';
import { RTC } from './chip/rtc.js';
import { SCB } from './chip/scb.js';
import { SYST } from './chip/systick.js';

// Measured on 2v29: each pass of the idle loop reads the time once, 424 bytes down the stack. It takes 860
// instructions, and 1,720 more for each timer. Calling even an empty function adds 3,300.
const IDLE_STACK_BYTES = 640;
const LONGEST_IDLE_PASS = 12_000;
const PASS_JITTER = 300;
/** A write to a full console asks whether it is in an interrupt, again and again, this close together. */
const LONGEST_WAITING_PASS = 100;

export class IdleMeter {
  /** Instructions in idle passes, and those that a blocked write would have spent in the time that was skipped. */
  idle = 0;
  blocked = 0;
  passStart = 0;
  lastPass = 0;
  lastWait = 0;

  /** After each idle pass the chip skips `skipSeconds`, or to its next interrupt. So a timer can be that much late. */
  constructor(chip, skipSeconds) {
    this.chip = chip;
    this.skipSeconds = skipSeconds;
    chip.onRead = (address) => {
      if (chip.nvic.active.length > 0) return;
      // For its first two seconds Espruino takes the time from the RTC.
      if (address === BASE.SysTick + SYST.CVR || address === BASE.RTC + RTC.SSR) this.onTimeRead();
      if (address === BASE.SCB + SCB.ICSR) this.onStateRead();
    };
  }

  /** Every instruction so far, interrupts included, except idle passes that only repeated the pass before. */
  get work() {
    return this.chip.charged - this.idle + this.blocked;
  }

  get outsideHandlers() {
    return this.chip.charged - this.chip.inHandlers;
  }

  onTimeRead() {
    if (SRAM_BASE + SRAM_SIZE - this.chip.core.get(REGISTER.SP) > IDLE_STACK_BYTES) return;
    const pass = this.outsideHandlers - this.passStart;
    if (pass < LONGEST_IDLE_PASS && Math.abs(pass - this.lastPass) < PASS_JITTER) {
      this.idle += pass;
      if (this.skipSeconds > 0) this.chip.sleep(this.skipSeconds * HERTZ);
    }
    this.passStart += pass;
    this.lastPass = pass;
  }

  onStateRead() {
    const { chip } = this;
    if (this.outsideHandlers - this.lastWait < LONGEST_WAITING_PASS) {
      const cycles = Math.max(0, chip.clock.next - chip.clock.now);
      this.blocked += cycles / chip.cyclesPerInstruction;
      chip.sleep(cycles);
    }
    this.lastWait = this.outsideHandlers;
  }
}
