// Joins the program to the chip's registers and to Espruino. AssemblyScript only.
import { Int } from '../../shared/math/numeric.js';
import { WITH_IMU } from '../../shared/track/imu/present.js';
import { KnownCase } from '../program/known-case.js';
import {
  ADDRESS_LINKS,
  ADDRESS_OUTPUT,
  ADDRESS_POSE,
  CLOCK_HZ,
  COMMAND_ADDRESS,
  COMMAND_CHECK,
  COMMAND_START,
  COMMAND_WAKE,
} from '../program/layout.js';
import { Pacer } from '../program/pacer.js';
import { Platform } from '../program/platform.js';
import { Program } from '../program/program.js';
import { Ring } from '../program/ring.js';
import { TIM2_CNT } from '../registers.js';
import { readRegister } from './chip.js';
import { Interpreter } from './interpreter.js';
import { Setup } from './setup.js';
import { SpiImu } from './spi-imu.js';

/** A write that waits this long has had no reader. The longest that has one takes 70 ms. */
const UNREAD_TICKS: Int = CLOCK_HZ / 8;

/** An input with more hardware than its rings extends this, with `sense` and its own commands. */
export class Board extends Platform {
  protected readonly program: Program;
  protected readonly setup: Setup;
  private readonly knownCase: KnownCase;
  private readonly pacer: Pacer = new Pacer();
  private readonly interpreter: Interpreter = new Interpreter();
  private readonly imu!: SpiImu;

  constructor(program: Program, setup: Setup, version: Int) {
    super();
    this.program = program;
    this.setup = setup;
    this.knownCase = new KnownCase(version);
    program.platform = this;
    if (WITH_IMU) this.imu = new SpiImu(program.imu);
  }

  obey(command: Int, argument: Int): Int {
    if (command === COMMAND_ADDRESS) return this.address(argument) as Int;
    if (command === COMMAND_CHECK) return this.knownCase.solve();
    if (command === COMMAND_WAKE) this.wake();
    else if (command === COMMAND_START) this.start(argument);
    else this.program.obey(command, argument !== 0);
    return 0;
  }

  /** Reads the hardware for the poll that follows. The timer has just been read. */
  protected sense(_ticks: Int): void {
    for (let i: Int = 0; i < this.program.rings.length; i++) {
      const ring: Ring = this.program.rings[i];
      ring.end = -readRegister(this.setup.countRegisters[i]) & (ring.words.length - 1);
    }
  }

  /** The words for an IMU's chip come first, in a core that has one. */
  private start(address: usize): void {
    this.setup.read(WITH_IMU ? this.imu.readChip(address) : address, this.program.remarks);
  }

  private address(thing: Int): usize {
    if (thing === ADDRESS_OUTPUT) return changetype<usize>(this.program.outbox.lines.buffer);
    if (thing === ADDRESS_POSE) return changetype<usize>(this.program.pose);
    if (thing === ADDRESS_LINKS) return changetype<usize>(this.interpreter.links);
    return changetype<usize>(this.program.rings[thing].words);
  }

  private wake(): void {
    const program: Program = this.program;
    const interpreter: Interpreter = this.interpreter;
    // The timer first, so that the rings hold every edge before this count.
    const ticks: Int = readRegister(TIM2_CNT);
    this.sense(ticks);
    if (WITH_IMU) this.imu.poll(ticks);
    this.pacer.wake(ticks);
    if (interpreter.lookAround()) program.greet();
    else if (this.pacer.keepsComingLate()) program.sayHello();
    // USB can send what is left from before while the light is solved.
    this.send();
    program.poll(ticks);
    this.send();
    const done: Int = readRegister(TIM2_CNT);
    program.outbox.collect(done);
    interpreter.wakeAfter(this.pacer.delay(ticks, done - ticks + program.ticksToNextPoll(done)));
    if (program.posed) interpreter.announcePose();
  }

  ticksSince(start: Int): Int {
    return readRegister(TIM2_CNT) - start;
  }

  send(): void {
    const start: Int = readRegister(TIM2_CNT);
    this.program.outbox.collect(start);
    const count: Int = this.program.outbox.handOut(this.interpreter.consoleRoom());
    if (count === 0) return;
    this.interpreter.write(count);
    if (this.ticksSince(start) > UNREAD_TICKS) this.program.greet();
  }
}

/** All that the chip ever calls. `board` is what the entry's `construct` gave when the core was built. */
export function run(command: Int, board: Board, argument: Int): Int {
  return board.obey(command, argument);
}
