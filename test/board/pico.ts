// An Espruino Pico on a USB cable: the real interpreter on the emulated chip.
import { picoImagePath } from '../support/needs.js';
import { Chip } from './chip/chip.js';
import { IdleMeter } from './idle-meter.js';
import { INTERPRETER_OFFSET, readInterpreter, STORAGE_OFFSET } from './image.js';
import { UsbHost } from './parts/usb-host.js';

/** Espruino chooses its console 1.2 s after power-up. */
const START_UP_SECONDS = 1.3;
const STEP_SECONDS = 0.002;
/** Clears a half-typed line, and turns echo off for the next. */
const QUIETLY = '\x1b[2H\x10';

export class Pico {
  /** Each whole line that the computer has received, with the time at which its last byte came. */
  lines = [];
  partialLine = '';
  onData = (_bytes) => {};
  questions = 0;

  /** Powers up. `storage` is what an earlier `pico.storage` gave. Takes the options of `Chip` too. */
  constructor({ image = picoImagePath, storage = [], plugged = true, skipSeconds = 0.0005, ...options } = {}) {
    this.chip = new Chip(options);
    this.clock = this.chip.clock;
    this.meter = new IdleMeter(this.chip, skipSeconds);
    this.chip.core.flash.set(storage, STORAGE_OFFSET);
    this.chip.core.flash.set(readInterpreter(image), INTERPRETER_OFFSET);
    this.chip.boot(INTERPRETER_OFFSET);
    this.usb = new UsbHost(this.chip.peripherals, (bytes) => this.receive(bytes));
    if (plugged) this.usb.plug();
  }

  get seconds() {
    return this.clock.seconds;
  }

  /** A copy of the flash that holds saved code: all that outlasts a power cycle. */
  get storage() {
    return Buffer.from(this.chip.core.flash.subarray(STORAGE_OFFSET, INTERPRETER_OFFSET));
  }

  wire(pin) {
    return this.chip.peripherals.pin(pin).wire;
  }

  receive(bytes) {
    const texts = (this.partialLine + bytes.toString('latin1')).split('\n');
    this.partialLine = texts.pop();
    for (const text of texts) this.lines.push({ time: this.seconds, text });
    this.onData(bytes);
  }

  run(seconds) {
    this.chip.run(seconds);
    return this;
  }

  runTo(seconds) {
    return this.run(seconds - this.seconds);
  }

  startUp() {
    return this.runTo(START_UP_SECONDS);
  }

  /** Runs until `find` gives something, and gives that. Throws after `seconds` of the board's time. */
  runUntil(find, seconds = 5) {
    for (const end = this.seconds + seconds; this.seconds < end; this.run(STEP_SECONDS)) {
      const found = find();
      if (found) return found;
    }
    const last = this.lines.slice(-8).map(({ text }) => text);
    throw new Error(`Waited ${seconds} s for ${find}. The console ends:\n${[...last, this.partialLine].join('\n')}`);
  }

  /** Types a line into the REPL, without waiting. */
  type(line) {
    this.usb.write(`${QUIETLY}${line}\n`);
  }

  /** The value of an expression on the board, through JSON. */
  evaluate(expression, seconds = 5) {
    const tag = `answer ${++this.questions} `;
    const first = this.lines.length;
    this.type(`print("${tag}"+JSON.stringify([${expression}]))`);
    const { text } = this.runUntil(() => this.lines.slice(first).find((line) => line.text.includes(tag)), seconds);
    return JSON.parse(text.slice(text.indexOf(tag) + tag.length))[0];
  }

  /** The RAM that variables take, after garbage collection. */
  usedBytes() {
    const { usage, blocksize } = this.evaluate('process.memory()');
    return usage * blocksize;
  }

  /** Sends any amount of text, and runs until the interpreter has dealt with it. */
  send(text) {
    this.usb.write(text);
    this.evaluate('0', 60);
    return this;
  }

  close() {
    this.chip.core.close();
  }
}
