// One port of pins (RM0368, chapter 8).
import { field, Peripheral } from '../peripheral.js';
import { STRENGTH, Wire } from '../wire.js';

export const GPIO = {
  MODER: 0x00,
  OTYPER: 0x04,
  OSPEEDR: 0x08,
  PUPDR: 0x0c,
  IDR: 0x10,
  ODR: 0x14,
  BSRR: 0x18,
  AFRL: 0x20,
};
export const MODE = { INPUT: 0, OUTPUT: 1, ALTERNATE: 2, ANALOG: 3 };
export const PULL = { NONE: 0, UP: 1, DOWN: 2 };

const PIN_COUNT = 16;

class Pin {
  /** The pad, to which parts are connected. */
  wire = new Wire();
  /** What the chip reads of the pad: 0 in analog mode, where the Schmitt trigger is off. */
  input = new Wire();
  /** By alternate function: the wires on which peripherals listen, and those that they drive. */
  functionInputs = new Map();
  functionOutputs = new Map();

  constructor(port, number) {
    this.port = port;
    this.number = number;
    this.wire.listen(() => this.sense());
  }

  get mode() {
    return field(this.port.get(GPIO.MODER), 2 * this.number, 2);
  }

  /** The alternate function in use, or -1. */
  get function() {
    if (this.mode !== MODE.ALTERNATE) return -1;
    return field(this.port.get(GPIO.AFRL + 4 * (this.number >> 3)), 4 * (this.number & 7), 4);
  }

  get speed() {
    return field(this.port.get(GPIO.OSPEEDR), 2 * this.number, 2);
  }

  feeds(alternateFunction, signal) {
    this.functionInputs.set(alternateFunction, signal);
  }

  isFedBy(alternateFunction, signal) {
    this.functionOutputs.set(alternateFunction, signal);
    signal.listen(() => this.update());
  }

  get outputLevel() {
    if (this.mode === MODE.OUTPUT) return field(this.port.get(GPIO.ODR), this.number, 1);
    return this.functionOutputs.get(this.function)?.level;
  }

  update() {
    const level = this.outputLevel;
    const openDrain = field(this.port.get(GPIO.OTYPER), this.number, 1);
    const pull = this.mode === MODE.ANALOG ? PULL.NONE : field(this.port.get(GPIO.PUPDR), 2 * this.number, 2);
    if (level === 0 || (level === 1 && !openDrain)) this.wire.drive(this, level);
    else if (pull === PULL.NONE) this.wire.release(this);
    else this.wire.drive(this, pull === PULL.UP ? 1 : 0, STRENGTH.PULL);
    this.sense();
  }

  sense() {
    this.input.drive(this, this.mode === MODE.ANALOG ? 0 : this.wire.level);
    for (const [alternateFunction, signal] of this.functionInputs) {
      if (alternateFunction === this.function) signal.drive(this, this.wire.level);
      else signal.release(this);
    }
  }
}

export class Gpio extends Peripheral {
  constructor(resetValues = {}) {
    super(0x400, resetValues);
    this.pins = Array.from({ length: PIN_COUNT }, (_, number) => new Pin(this, number));
    this.reset();
  }

  reset() {
    super.reset();
    for (const pin of this.pins) pin.update();
  }

  read(offset) {
    if (offset !== GPIO.IDR) return this.get(offset);
    return this.pins.reduce((bits, pin) => bits | (pin.input.level << pin.number), 0);
  }

  write(offset, value) {
    if (offset === GPIO.BSRR) this.set(GPIO.ODR, (this.get(GPIO.ODR) & ~(value >>> PIN_COUNT)) | (value & 0xffff));
    else this.set(offset, value);
    for (const pin of this.pins) pin.update();
  }
}
