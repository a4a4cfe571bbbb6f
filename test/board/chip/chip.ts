// The whole STM32F401: the core runs in slices between the peripherals' events, and takes their interrupts.
import { HERTZ } from './clock.js';
import { Core, OUTCOME, REGISTER, RETURN_ADDRESS } from './core.js';
import { BASE, FLASH_SIZE, SRAM_BASE, SRAM_SIZE } from './memory-map.js';
import { Peripherals } from './peripherals.js';
import { ERASED, Flash } from './system/flash.js';
import { SCB } from './system/scb.js';

/** Interrupts may be this late, to keep slices long. Those of pins never are, since setWatch measures them. */
const SHORTEST_SLICE_CYCLES = 20e-6 * HERTZ;
/** Between looks at PRIMASK while an interrupt waits. */
const MASKED_SLICE_CYCLES = 20;
const EXCEPTION_FRAME_BYTES = 104;
const EXCEPTION_CYCLES = 12;
const CALL_LIMIT_CYCLES = 40e6;
/** RAM does not start as zeros. */
const POWER_UP_PATTERN = 0xa5;

export class Chip {
  asleep = false;
  stalledUntil = 0;
  flashChanged = false;
  /** The cycles that have been charged to the clock, and those among them that handlers took. */
  charged = 0;
  inHandlers = 0;
  /** What entering and leaving handlers has cost. */
  exceptionCycles = 0;
  /** Hooks, called with the address of each register that the core reads or writes. */
  onRead = (_address) => {};
  onWrite = (_address) => {};

  /** On an `ideal` chip each instruction takes one cycle. Takes the options of `Peripherals` too. */
  constructor({ ideal = false, ...options } = {}) {
    this.ideal = ideal;
    this.core = new Core(
      (address, size) => this.read(address, size),
      (address, size, value) => this.write(address, size, value),
      ideal,
    );
    this.core.flash.fill(ERASED);
    this.core.sram.fill(POWER_UP_PATTERN);
    this.core.set(REGISTER.SP, SRAM_BASE + SRAM_SIZE);
    this.peripherals = new Peripherals({ ...options, sram: this.core.sram });
    const { clock, bus, nvic } = this.peripherals;
    Object.assign(this, { clock, bus, nvic });
    const changed = () => {
      this.flashChanged = true;
    };
    bus.attach(BASE.FLASH_R, new Flash(this.core.flash, { stall: (cycles) => this.stall(cycles), changed }));
  }

  /** Starts from the vector table at this offset in flash. */
  boot(offset) {
    this.core.set(REGISTER.SP, this.core.flash.readUInt32LE(offset));
    this.core.set(REGISTER.PC, this.core.flash.readUInt32LE(offset + 4));
  }

  /** Halts the core, interrupts included. */
  stall(cycles) {
    this.stalledUntil = this.clock.now + cycles;
    this.core.stopAfter(0);
  }

  /** Lets time pass with the core halted, until an interrupt or for `cycles` at most. Says whether one is due. */
  wait(cycles) {
    const { clock, nvic } = this;
    const end = clock.now + cycles;
    while (clock.now < end && !nvic.due()) clock.advanceTo(Math.min(end, clock.next));
    return nvic.due() !== 0;
  }

  /** Brings the peripherals up to the core's time. */
  charge() {
    const cycles = this.core.cycles - this.charged;
    this.charged += cycles;
    if (this.nvic.active.length > 0) this.inHandlers += cycles;
    this.clock.advance(cycles);
  }

  read(address, size) {
    this.charge();
    this.onRead(address);
    return this.bus.read(address, size);
  }

  write(address, size, value) {
    this.charge();
    this.onWrite(address);
    const { next } = this.clock;
    this.bus.write(address, value, size);
    if (this.clock.next < next || this.nvic.due()) this.core.stopAfter(0);
  }

  enter(exception) {
    const { core, nvic } = this;
    const table = this.bus.read(BASE.SCB + SCB.VTOR) % FLASH_SIZE;
    core.save(nvic.active.length);
    core.set(REGISTER.SP, (core.get(REGISTER.SP) - EXCEPTION_FRAME_BYTES) & ~7);
    core.set(REGISTER.LR, RETURN_ADDRESS | 1);
    core.set(REGISTER.PC, core.flash.readUInt32LE(table + 4 * exception));
    nvic.enter(exception);
    this.exceptionCycles += EXCEPTION_CYCLES;
    this.clock.advance(EXCEPTION_CYCLES);
  }

  // PRIMASK is not part of the frame that the hardware restores.
  leave() {
    const mask = this.core.get(REGISTER.PRIMASK);
    this.nvic.leave();
    this.core.restore(this.nvic.active.length);
    this.core.set(REGISTER.PRIMASK, mask);
    this.exceptionCycles += EXCEPTION_CYCLES;
    this.clock.advance(EXCEPTION_CYCLES);
  }

  runSlice(end) {
    const { clock, core } = this;
    const exception = this.nvic.due();
    const masked = exception !== 0 && core.get(REGISTER.PRIMASK) !== 0;
    if (exception !== 0 && !masked) this.enter(exception);
    if (this.flashChanged) core.forgetFlash();
    this.flashChanged = false;
    const shortest = this.peripherals.exti.watchesPins ? 1 : SHORTEST_SLICE_CYCLES;
    const cycles = Math.max(shortest, Math.min(end, clock.next) - clock.now);
    core.stopAfter(masked ? MASKED_SLICE_CYCLES : cycles);
    const outcome = core.run();
    this.charge();
    this.asleep = outcome === OUTCOME.ASLEEP;
    if (outcome === OUTCOME.RETURNED) this.leave();
  }

  run(seconds) {
    const { clock } = this;
    const end = clock.now + seconds * HERTZ;
    while (clock.now < end) {
      if (clock.now < this.stalledUntil) clock.advanceTo(Math.min(end, this.stalledUntil));
      else if (this.asleep) this.asleep = !this.wait(end - clock.now);
      else this.runSlice(end);
    }
  }

  /** Calls Thumb code with up to four integers, on a chip that has not booted, and gives what it returns. */
  call(address, ...parameters) {
    const { core } = this;
    for (const [index, value] of parameters.entries()) core.set(REGISTER.R0 + index, value);
    core.set(REGISTER.LR, RETURN_ADDRESS | 1);
    core.set(REGISTER.PC, address | 1);
    const limit = core.cycles + CALL_LIMIT_CYCLES;
    do {
      if (core.cycles >= limit) throw new Error(`The code at 0x${address.toString(16)} did not return`);
      core.stopAfter(limit - core.cycles);
    } while (core.run() !== OUTCOME.RETURNED);
    this.charge();
    return core.get(REGISTER.R0) | 0;
  }
}
