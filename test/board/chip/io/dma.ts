// DMA1 or DMA2 (RM0368, chapter 9), between a peripheral and memory in direct mode.
import { SRAM_BASE } from '../memory-map.js';
import { bit, field, Peripheral } from '../peripheral.js';

export const DMA = { LISR: 0x00, HISR: 0x04, LIFCR: 0x08, HIFCR: 0x0c };
/** From `streamOffset`. */
export const DMA_Sx = { CR: 0x00, NDTR: 0x04, PAR: 0x08, M0AR: 0x0c, FCR: 0x14 };
export const DMA_SxCR = {
  EN: bit(0),
  TO_PERIPHERAL: bit(6),
  MEMORY_TO_MEMORY: bit(7),
  CIRC: bit(8),
  PINC: bit(9),
  MINC: bit(10),
  PSIZE_Pos: 11,
  PL_Pos: 16,
  DBM: bit(18),
  CHSEL_Pos: 25,
};
const DMA_SxFCR = { DMDIS: bit(2) };
/** In a stream's six bits of LISR or HISR. */
export const DMA_ISR = { TEIF: bit(3), HTIF: bit(4), TCIF: bit(5) };

const STREAM_BYTES = 0x18;
const FLAG_POSITIONS = [0, 6, 16, 22];
export const streamOffset = (stream) => 0x10 + STREAM_BYTES * stream;

/** The request mapping, for the peripherals that are modelled. SPI1 is on DMA2, and the rest are on DMA1. */
const REQUESTS = {
  TIM2_CH1: { channel: 3, streams: [5] },
  TIM2_CH2: { channel: 3, streams: [6] },
  TIM2_CH3: { channel: 3, streams: [1] },
  TIM2_CH4: { channel: 3, streams: [6, 7] },
  USART2_RX: { channel: 4, streams: [5] },
  SPI2_RX: { channel: 0, streams: [3] },
  SPI2_TX: { channel: 0, streams: [4] },
  SPI1_RX: { channel: 3, streams: [0, 2] },
  SPI1_TX: { channel: 3, streams: [3, 5] },
};

/** From a request to its acknowledge, when APB1 runs at half speed (ST's AN4031). The source is read a little before. */
const TRANSFER_CYCLES = 7;
const READ_CYCLES = 5;

/**
 * One transfer runs at a time. ST does not say what happens to a request that two streams hear, so `shared` chooses:
 * at `level` an acknowledge ends every request on that stream's line, served or not, and at `latched` a stream also
 * remembers a request that another has acknowledged.
 */
export class Dma extends Peripheral {
  shared = 'level';
  /** Requests stay high until a stream acknowledges them. */
  waiting = new Set();
  latched = new Set();
  /** The stream whose transfer is under way, and what it has read. */
  serving = undefined;
  held = 0;
  /** What NDTR was when each stream was enabled. */
  lengths = new Array(8).fill(0);
  /** Called before each access, for a peripheral that works out its data late. */
  catchUp = () => {};

  constructor(bus, sram, clock) {
    super();
    this.bus = bus;
    this.sram = sram;
    this.arbitration = clock.alarm(() => this.arbitrate());
    this.reading = clock.alarm(() => this.readSource());
    this.acknowledge = clock.alarm(() => this.finishTransfer());
  }

  control(stream) {
    return this.get(streamOffset(stream) + DMA_Sx.CR);
  }

  flags(stream) {
    return field(this.get(stream < 4 ? DMA.LISR : DMA.HISR), FLAG_POSITIONS[stream & 3], 6);
  }

  flag(stream, flag) {
    this.raise(stream < 4 ? DMA.LISR : DMA.HISR, flag << FLAG_POSITIONS[stream & 3]);
  }

  stop(stream, flag) {
    this.clear(streamOffset(stream) + DMA_Sx.CR, DMA_SxCR.EN);
    this.flag(stream, flag);
  }

  hears(stream, name) {
    const { channel, streams } = REQUESTS[name];
    const control = this.control(stream);
    return streams.includes(stream) && control & DMA_SxCR.EN && field(control, DMA_SxCR.CHSEL_Pos, 3) === channel;
  }

  askingStreams() {
    return [...this.waiting].flatMap((name) => REQUESTS[name].streams.filter((stream) => this.hears(stream, name)));
  }

  request(name, high) {
    if (!high) this.waiting.delete(name);
    else if (!this.waiting.has(name)) {
      this.waiting.add(name);
      this.notice();
    }
  }

  /** The arbiter sees together all requests that come in one cycle. */
  notice() {
    if (this.shared === 'latched') for (const stream of this.askingStreams()) this.latched.add(stream);
    if (this.serving === undefined) this.arbitration.after(0.5);
  }

  arbitrate() {
    const priority = (stream) => field(this.control(stream), DMA_SxCR.PL_Pos, 2);
    const asking = this.clocked ? [...this.askingStreams(), ...this.latched] : [];
    [this.serving] = asking.sort((a, b) => priority(b) - priority(a) || a - b);
    if (this.serving === undefined) return;
    this.reading.after(READ_CYCLES - 0.5);
    this.acknowledge.after(TRANSFER_CYCLES - 0.5);
  }

  /** The bytes of the stream's next transfer, its address on the peripheral's side, and its offset in RAM. */
  nextTransfer(stream) {
    const [base, control] = [streamOffset(stream), this.control(stream)];
    // In direct mode PSIZE is the width on both sides, whatever MSIZE says.
    const size = 1 << field(control, DMA_SxCR.PSIZE_Pos, 2);
    const done = size * (this.lengths[stream] - this.get(base + DMA_Sx.NDTR));
    const register = this.get(base + DMA_Sx.PAR) + (control & DMA_SxCR.PINC ? done : 0);
    const offset = (this.get(base + DMA_Sx.M0AR) & -size) + (control & DMA_SxCR.MINC ? done : 0) - SRAM_BASE;
    return { size, register, offset };
  }

  readSource() {
    const { size, register } = this.nextTransfer(this.serving);
    if (!(this.control(this.serving) & DMA_SxCR.TO_PERIPHERAL)) this.held = this.bus.read(register, size);
  }

  finishTransfer() {
    const stream = this.serving;
    for (const name of this.waiting) if (this.hears(stream, name)) this.waiting.delete(name);
    this.latched.delete(stream);
    if (this.control(stream) & DMA_SxCR.EN) this.deliver(stream, this.held);
    this.serving = undefined;
    if (this.waiting.size + this.latched.size > 0) this.notice();
  }

  /** Ends a transfer. `value` is what the peripheral gave, if it is the source. */
  deliver(stream, value) {
    const [base, control, length] = [streamOffset(stream), this.control(stream), this.lengths[stream]];
    const { size, register, offset } = this.nextTransfer(stream);
    const left = this.get(base + DMA_Sx.NDTR) - 1;
    if (offset < 0 || offset + size > this.sram.length) {
      this.stop(stream, DMA_ISR.TEIF);
      return;
    }
    this.set(base + DMA_Sx.NDTR, left === 0 && control & DMA_SxCR.CIRC ? length : left);
    if (left === length >> 1) this.flag(stream, DMA_ISR.HTIF);
    if (left === 0) this.flag(stream, DMA_ISR.TCIF);
    if (left === 0 && !(control & DMA_SxCR.CIRC)) this.stop(stream, 0);
    // This comes last, since the peripheral may answer with its next request.
    if (control & DMA_SxCR.TO_PERIPHERAL) this.bus.write(register, this.sram.readUIntLE(offset, size), size);
    else this.sram.writeUIntLE(value % 256 ** size, offset, size);
  }

  /** Serves up to `count` requests at once and in no time, for which the peripheral gives `next()`. Says how many. */
  burst(name, count, next) {
    const stream = REQUESTS[name].streams.find((candidate) => this.hears(candidate, name));
    if (stream === undefined || !this.clocked) return 0;
    const base = streamOffset(stream);
    const half = this.lengths[stream] >> 1;
    let served = 0;
    while (served < count && this.control(stream) & DMA_SxCR.EN) {
      const { size, offset } = this.nextTransfer(stream);
      this.deliver(stream, next());
      served++;
      // Transfers that raise no flag need none of its checks.
      const left = this.get(base + DMA_Sx.NDTR);
      const plain = size === 2 && this.control(stream) & DMA_SxCR.MINC && left !== this.lengths[stream] && left > 0;
      const run = plain ? Math.min(count - served, left - (left > half ? half : 0) - 1) : 0;
      for (let step = 1; step <= run; step++) this.sram.writeUInt16LE(next(), offset + 2 * step);
      this.set(base + DMA_Sx.NDTR, left - run);
      served += run;
    }
    return served;
  }

  // The manual requires a stream's flags to be cleared before it is enabled.
  enable(stream) {
    const base = streamOffset(stream);
    if (
      this.control(stream) & (DMA_SxCR.MEMORY_TO_MEMORY | DMA_SxCR.DBM) ||
      this.has(base + DMA_Sx.FCR, DMA_SxFCR.DMDIS)
    ) {
      throw new Error(`DMA stream ${stream}: only direct transfers between a peripheral and one buffer are modelled`);
    }
    this.lengths[stream] = this.get(base + DMA_Sx.NDTR);
    if (this.flags(stream) !== 0 || this.lengths[stream] === 0) this.stop(stream, 0);
    this.notice();
  }

  read(offset) {
    this.catchUp();
    return this.get(offset);
  }

  write(offset, value) {
    this.catchUp();
    if (offset < streamOffset(0)) {
      if (offset >= DMA.LIFCR) this.clear(offset - DMA.LIFCR, value);
      return;
    }
    const stream = Math.floor((offset - streamOffset(0)) / STREAM_BYTES);
    const register = offset - streamOffset(stream);
    // An enabled stream's settings are read-only.
    if (this.control(stream) & DMA_SxCR.EN) {
      if (register === DMA_Sx.CR && !(value & DMA_SxCR.EN)) this.stop(stream, DMA_ISR.TCIF);
      return;
    }
    this.set(offset, register === DMA_Sx.NDTR ? value & 0xffff : value);
    if (register === DMA_Sx.CR && value & DMA_SxCR.EN) this.enable(stream);
  }
}
