// Joins the program to the chip's registers and to the commands from JavaScript. AssemblyScript only.
import { Int } from '../../shared/math/numeric.js';
import { solveKnownCase } from '../program/known-case.js';
import {
  ADDRESS_OUTPUT,
  ADDRESS_POSE,
  COMMAND_ADDRESS,
  COMMAND_CHECK,
  COMMAND_DESCRIBE,
  COMMAND_POLL,
  COMMAND_RAW,
  COMMAND_SERIAL,
  DIODE_COUNT,
  POLL_BYTES_SHIFT,
  POLL_NEW_POSE,
} from '../program/layout.js';
import { Pacer } from '../program/pacer.js';
import { Program } from '../program/program.js';
import { Ring } from '../program/ring.js';
import { GPIO_IDR, GPIO_PORT_SPACING, GPIOA, TIM2_CNT } from '../registers.js';
import { Setup } from './setup.js';

/** A volatile read. */
declare function readRegister(address: usize): Int;

export class Board {
  private readonly program: Program;
  private readonly setup: Setup;
  private readonly knownAnswer: Int;
  private readonly pacer: Pacer = new Pacer();
  private lastLevels: Int = -1;

  constructor(program: Program, setup: Setup, version: Int) {
    this.program = program;
    this.setup = setup;
    this.knownAnswer = solveKnownCase(version);
  }

  obey(command: Int, argument: Int): Int {
    const program: Program = this.program;
    if (command === COMMAND_POLL) return this.poll(argument);
    if (command === COMMAND_ADDRESS) return this.address(argument) as Int;
    if (command === COMMAND_CHECK) return this.knownAnswer;
    if (command === COMMAND_RAW) program.status.raw = argument !== 0;
    if (command === COMMAND_SERIAL) program.outbox.enabled = argument !== 0;
    if (command === COMMAND_DESCRIBE) program.describe();
    return 0;
  }

  private address(thing: Int): usize {
    if (thing === ADDRESS_OUTPUT) return changetype<usize>(this.program.outbox.lines.buffer);
    if (thing === ADDRESS_POSE) return changetype<usize>(this.program.pose);
    return changetype<usize>(this.program.rings[thing].words);
  }

  private poll(room: Int): Int {
    const program: Program = this.program;
    // The timer first, so that the rings hold every edge before this count.
    const ticks: Int = readRegister(TIM2_CNT);
    for (let i: Int = 0; i < program.rings.length; i++) {
      const ring: Ring = program.rings[i];
      ring.end = -readRegister(this.setup.countRegisters[i]) & (ring.words.length - 1);
    }
    if (program.rings.length === DIODE_COUNT) this.readPins();
    this.pacer.wake(ticks);
    program.poll(ticks);
    const count: Int = program.outbox.handOut(room);
    const done: Int = readRegister(TIM2_CNT);
    const delay: Int = this.pacer.delay(done, program.ticksToNextPoll(done));
    return (count << POLL_BYTES_SHIFT) | (program.posed ? POLL_NEW_POSE : 0) | delay;
  }

  /** Light is so brief that levels seen twice running are those of the dark. */
  private readPins(): void {
    let levels: Int = 0;
    for (let diode: Int = 0; diode < DIODE_COUNT; diode++) {
      const pin: Int = this.setup.pins[diode];
      levels |= ((readRegister(GPIOA + GPIO_IDR + (pin >> 4) * GPIO_PORT_SPACING) >> (pin & 15)) & 1) << diode;
    }
    if (levels === this.lastLevels) this.program.status.pins = levels;
    this.lastLevels = levels;
  }
}
