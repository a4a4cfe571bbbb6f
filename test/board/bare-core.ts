// A compiled core on the chip with no interpreter. The firmware's own functions set the registers up, run in Node.
import { connectToTimer, startCapture } from '../../firmware/espruino/inputs/capture.js';
import { startDeckInput } from '../../firmware/espruino/inputs/deck-input.js';
import { startTimer } from '../../firmware/espruino/inputs/timer.js';
import * as LAYOUT from '../../firmware/program/layout.js';
import { planFirmware } from '../../host/board/flash/plan.js';
import { buildFirmware } from '../../host/board/flash/script.js';
import { setupWords } from '../../host/board/flash/setup-words.js';
import { LineParser } from '../../host/board/protocol/parser.js';
import { Chip } from './chip/chip.js';
import { HERTZ } from './chip/clock.js';
import { GPIO, MODE } from './chip/io/gpio.js';
import { USART, USART_CR1 } from './chip/io/usart.js';
import { BASE, FLASH_BASE, SRAM_BASE, SRAM_SIZE } from './chip/memory-map.js';
import { AF } from './chip/peripherals.js';
import { RCC, RCC_AHB1ENR, RCC_APB1ENR } from './chip/system/rcc.js';
import { STORAGE_OFFSET } from './image.js';
import { Deck } from './parts/deck.js';
import { Comparator, cyclesOf } from './parts/light.js';
import { MAILBOX, StubInterpreter } from './stub-interpreter.js';

/** Odd places, since the core must run from anywhere. */
const FILE_OFFSET = STORAGE_OFFSET + 0x124;
const MEMORY_OFFSET = 0x3454;
/** After the word that holds the size of the memory. */
const ENTRY_OFFSET = 4;
/** Espruino leaves about 24 KB of stack. */
const STACK_BYTES = 2048;

/** Stand-ins for the little of Espruino that the set-up calls. */
function espruinoGlobals({ bus, clock }) {
  const serial = {
    setup(baud) {
      bus.write(BASE.RCC + RCC.APB1ENR, bus.read(BASE.RCC + RCC.APB1ENR) | RCC_APB1ENR.USART2EN);
      bus.write(BASE.GPIOA + GPIO.AFRL, (AF.USART * 0x11) << 8);
      bus.write(BASE.GPIOA + GPIO.MODER, (MODE.ALTERNATE * 0b101) << 4);
      bus.write(BASE.USART2 + USART.BRR, Math.round(HERTZ / baud));
      bus.write(BASE.USART2 + USART.CR1, USART_CR1.UE | USART_CR1.TE | USART_CR1.RE | USART_CR1.RXNEIE);
    },
    write(bytes) {
      for (const byte of bytes) {
        bus.write(BASE.USART2 + USART.DR, byte);
        clock.advance(cyclesOf(0.002));
      }
    },
  };
  return {
    peek32: (address) => bus.read(address >>> 0),
    poke32(address, values) {
      for (const [at, value] of [values].flat().entries()) bus.write((address >>> 0) + at * 4, value);
    },
    Pin: String,
    Serial2: serial,
    // The short timeouts are the steps of the deck's boot. The long one only watches for silence.
    setTimeout: (step, milliseconds) => milliseconds < 100 && step(),
  };
}

function withGlobals(globals, work) {
  const saved = Object.fromEntries(Object.keys(globals).map((name) => [name, globalThis[name]]));
  Object.assign(globalThis, globals);
  try {
    work();
  } finally {
    Object.assign(globalThis, saved);
  }
}

export class BareCore {
  chip = new Chip();
  clock = this.chip.clock;
  parser = new LineParser();
  messages = [];

  /** Takes the options of `flash`. */
  constructor(firmware) {
    const { chip } = this;
    const file = buildFirmware(firmware).files[0].content;
    this.plan = planFirmware(firmware);
    this.memoryBytes = file.readUInt32LE();
    chip.core.flash.set(file, FILE_OFFSET);
    chip.core.sram.fill(0, MEMORY_OFFSET, MEMORY_OFFSET + this.memoryBytes);
    this.command(LAYOUT.COMMAND_START, FLASH_BASE + FILE_OFFSET + file.length - setupWords(this.plan).length);
    const [links, output] = [LAYOUT.ADDRESS_LINKS, LAYOUT.ADDRESS_OUTPUT].map((thing) =>
      this.command(LAYOUT.COMMAND_ADDRESS, thing),
    );
    this.interpreter = new StubInterpreter(chip, { links, output }, (bytes) =>
      this.messages.push(...this.parser.push(bytes)),
    );
    this.untouched = this.outside();
    chip.bus.write(BASE.RCC + RCC.AHB1ENR, RCC_AHB1ENR.GPIOAEN | RCC_AHB1ENR.GPIOBEN);
    withGlobals(espruinoGlobals(chip), () => this.startInput());
    chip.onWrite = (address) => {
      if (address >>> 3 !== MAILBOX >>> 3)
        throw new Error(`The core wrote to the register at 0x${address.toString(16)}`);
    };
  }

  startInput() {
    const { pins, channels } = this.plan;
    const wire = (pin) => this.chip.peripherals.pin(pin).wire;
    const ringAddress = (ring) => this.command(LAYOUT.COMMAND_ADDRESS, ring);
    this.frontEnds = pins.map((pin) => new Comparator(wire(pin)));
    if (channels) {
      pins.forEach(connectToTimer);
      startTimer();
      startCapture(channels, ringAddress);
    } else {
      this.deck = new Deck(this.clock, { rx: wire('A2'), tx: wire('A3') });
      startDeckInput(ringAddress);
      this.clock.advance(cyclesOf(0.2));
    }
  }

  command(number, argument) {
    return this.chip.call(FLASH_BASE + FILE_OFFSET + ENTRY_OFFSET, number, SRAM_BASE + MEMORY_OFFSET, argument);
  }

  /** Wakes the core once, and gives the seconds after which it wants the next wake. */
  wake(console = 'USB') {
    this.interpreter.setConsole(console);
    const start = this.clock.seconds;
    this.command(LAYOUT.COMMAND_WAKE, 0);
    return Math.max(0, start + this.interpreter.intervalSeconds - this.clock.seconds);
  }

  run(seconds) {
    for (const end = this.clock.seconds + seconds; this.clock.seconds < end; )
      this.clock.advance(cyclesOf(this.wake()));
  }

  /** All of flash and RAM, but for the core's memory and its stack. */
  outside() {
    const { flash, sram } = this.chip.core;
    const after = sram.subarray(MEMORY_OFFSET + this.memoryBytes, SRAM_SIZE - STACK_BYTES);
    return Buffer.concat([flash, sram.subarray(0, MEMORY_OFFSET), after]);
  }

  get keptToItsMemory() {
    return this.outside().equals(this.untouched);
  }

  close() {
    this.chip.core.close();
  }
}
