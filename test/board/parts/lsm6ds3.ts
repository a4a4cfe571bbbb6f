// ST's LSM6DS3TR-C on four-wire SPI, from its datasheet (DocID030071, revision 3). It shares no constant with the
// firmware. Not modelled: I2C, the filters, the interrupts, decimation, and the third and fourth sets of the FIFO.
import { DEGREE, STANDARD_GRAVITY } from '../../../host/math/units.js';
import { HERTZ } from '../chip/clock.js';
import { STRENGTH } from '../chip/wire.js';

export const REGISTER = {
  FIFO_CTRL3: 0x08,
  FIFO_CTRL5: 0x0a,
  WHO_AM_I: 0x0f,
  CTRL1_XL: 0x10,
  CTRL2_G: 0x11,
  CTRL3_C: 0x12,
  CTRL4_C: 0x13,
  FIFO_STATUS1: 0x3a,
  FIFO_DATA_OUT_L: 0x3e,
  FIFO_DATA_OUT_H: 0x3f,
};
const { FIFO_CTRL3, FIFO_CTRL5, WHO_AM_I, CTRL1_XL, CTRL2_G, CTRL3_C, CTRL4_C } = REGISTER;
const { FIFO_STATUS1, FIFO_DATA_OUT_L, FIFO_DATA_OUT_H } = REGISTER;
const CTRL3 = { SW_RESET: 1, BLE: 2, IF_INC: 4, SIM: 8 };
const CTRL4_SLEEP = 0x40;
const FIFO_MODE = { BYPASS: 0, FIFO: 1, CONTINUOUS: 6 };
const FIFO_WORDS = 2048;
const RATES = [0, 12.5, 26, 52, 104, 208, 416, 833, 1660, 3330, 6660];
/** By the bits FS_XL, in mg; and by FS_G, in millidegrees a second. */
const FORCE_STEPS = [0.061, 0.488, 0.122, 0.244];
const RATE_STEPS = [8.75, 17.5, 35, 70];
const SHORTEST_CLOCK_CYCLES = HERTZ / 10e6;
const TURN_ON_SECONDS = 0.035;
/** What it gives while it turns on, and as the first sample after a change of the FIFO's mode. */
const RUBBISH = 0x5a5a;

export class Lsm6ds3 {
  /** Gives `{gyro, acceleration}` in rad/s and m/s^2, at a time of the Pico's clock. */
  feel = () => ({ gyro: [0, 0, 0], acceleration: [0, 0, STANDARD_GRAVITY] });
  /** When each sample of the FIFO was taken, in seconds. */
  times = [];
  powered = true;

  /** `rateError` is the share by which its oscillator runs fast. */
  constructor(clock, { spc, sdi, sdo, cs }, { rateError = 0 } = {}) {
    Object.assign(this, { clock, spc, sdi, sdo, cs, rateError });
    this.sampler = clock.alarm(() => this.sample());
    cs.drive(this, 1, STRENGTH.KEEPER);
    cs.listen((level) => this.select(!level));
    spc.listen((level) => this.transfer && (level ? this.capture() : this.shiftOut()));
    this.reset();
  }

  reset() {
    this.registers = new Uint8Array(128);
    this.registers[WHO_AM_I] = 0x6a;
    this.registers[CTRL3_C] = CTRL3.IF_INC;
    this.emptyFifo();
    this.sampler.cancel();
  }

  setPower(on) {
    this.powered = on;
    this.select(false);
    this.reset();
  }

  emptyFifo() {
    Object.assign(this, { fifo: [], pattern: 0, overrun: false, fresh: true });
  }

  // The clock is stopped high while CS is high. A transfer that starts otherwise is in another mode, and is ignored.
  select(selected) {
    const starts = selected && this.powered && this.spc.level === 1;
    this.transfer = starts ? { bits: 0, byte: 0, out: 0, risenAt: -Infinity } : undefined;
    this.sdo.release(this);
  }

  capture() {
    const { transfer, clock } = this;
    if (clock.now - transfer.risenAt < SHORTEST_CLOCK_CYCLES) return this.select(false);
    transfer.risenAt = clock.now;
    transfer.byte = ((transfer.byte << 1) | this.sdi.level) & 255;
    if (++transfer.bits % 8 !== 0) return;
    if (transfer.bits === 8)
      return Object.assign(transfer, { reads: transfer.byte >> 7, address: transfer.byte & 127 });
    if (!transfer.reads) this.write(transfer.address, transfer.byte);
    // A burst goes round the FIFO's two registers, on which ST's own driver relies.
    if (this.registers[CTRL3_C] & CTRL3.IF_INC)
      transfer.address = transfer.address === FIFO_DATA_OUT_H ? FIFO_DATA_OUT_L : (transfer.address + 1) & 127;
  }

  shiftOut() {
    const { transfer } = this;
    if (!transfer.reads || this.registers[CTRL3_C] & CTRL3.SIM) return;
    if (transfer.bits % 8 === 0) transfer.out = this.read(transfer.address);
    this.sdo.drive(this, (transfer.out >> (7 - (transfer.bits % 8))) & 1, STRENGTH.SENSOR);
  }

  read(address) {
    const { fifo } = this;
    if (address === FIFO_STATUS1) {
      const flags = (this.overrun ? 0x40 : 0) | (fifo.length === 0 ? 0x10 : 0);
      this.status = [fifo.length & 255, ((fifo.length >> 8) & 7) | flags, this.pattern, 0];
    }
    if (address >= FIFO_STATUS1 && address < FIFO_DATA_OUT_L) return this.status?.[address - FIFO_STATUS1] ?? 0;
    if (address !== FIFO_DATA_OUT_L && address !== FIFO_DATA_OUT_H) return this.registers[address];
    const high = (address === FIFO_DATA_OUT_H) !== Boolean(this.registers[CTRL3_C] & CTRL3.BLE);
    const byte = ((fifo[0] ?? 0) >> (high ? 8 : 0)) & 255;
    if (address === FIFO_DATA_OUT_H && fifo.length > 0) {
      this.dropWord();
      this.overrun = false;
    }
    return byte;
  }

  dropWord() {
    this.fifo.shift();
    this.pattern = (this.pattern + 1) % (3 * this.sets.filter(Boolean).length);
  }

  write(address, value) {
    if (address === WHO_AM_I) return;
    if (address === CTRL3_C && value & CTRL3.SW_RESET) return this.reset();
    if ((address === CTRL1_XL || address === CTRL2_G) && this.registers[address] >> 4 === 0)
      this.readyAt = this.clock.seconds + TURN_ON_SECONDS;
    this.registers[address] = value;
    if (address === FIFO_CTRL5 && (value & 7) === FIFO_MODE.BYPASS) this.emptyFifo();
    if (this.sampler.time === Infinity && this.hertz > 0) this.sampler.after(HERTZ / this.hertz);
  }

  /** Whether the gyro and the accelerometer go into the FIFO. */
  get sets() {
    return [((this.registers[FIFO_CTRL3] >> 3) & 7) === 1, (this.registers[FIFO_CTRL3] & 7) === 1];
  }

  /** The FIFO's rate is limited to that of the sensors. */
  get hertz() {
    const { registers } = this;
    const codes = [(registers[FIFO_CTRL5] >> 3) & 15, registers[CTRL1_XL] >> 4, registers[CTRL2_G] >> 4];
    return Math.min(...codes.map((code) => RATES[code] ?? 0)) * (1 + this.rateError);
  }

  counts() {
    const { registers } = this;
    if (this.fresh || this.clock.seconds < this.readyAt) return [0, 1].map(() => [RUBBISH, RUBBISH, RUBBISH]);
    const { gyro, acceleration } = this.feel(this.clock.seconds);
    const rateStep = (registers[CTRL2_G] & 2 ? 4.375 : RATE_STEPS[(registers[CTRL2_G] >> 2) & 3]) * 1e-3 * DEGREE;
    const forceStep = FORCE_STEPS[(registers[CTRL1_XL] >> 2) & 3] * 1e-3 * STANDARD_GRAVITY;
    const counted = (values, step) =>
      values.map((value) => Math.max(-32768, Math.min(32767, Math.round(value / step))));
    return [registers[CTRL4_C] & CTRL4_SLEEP ? [0, 0, 0] : counted(gyro, rateStep), counted(acceleration, forceStep)];
  }

  sample() {
    if (this.hertz === 0) return;
    this.sampler.after(HERTZ / this.hertz);
    const mode = this.registers[FIFO_CTRL5] & 7;
    if (mode !== FIFO_MODE.CONTINUOUS && (mode !== FIFO_MODE.FIFO || this.fifo.length + 6 > FIFO_WORDS)) return;
    this.fifo.push(
      ...this.counts()
        .filter((_, set) => this.sets[set])
        .flat(),
    );
    this.fresh = false;
    this.times.push(this.clock.seconds);
    for (; this.fifo.length >= FIFO_WORDS; this.overrun = true) this.dropWord();
  }
}

/** As the manual has it. */
export function wireImu(pico, { pins = { spc: 'B3', sdo: 'B4', sdi: 'B5', cs: 'B1' }, ...options } = {}) {
  const wires = Object.fromEntries(Object.entries(pins).map(([line, pin]) => [line, pico.wire(pin)]));
  return new Lsm6ds3(pico.clock, wires, options);
}
