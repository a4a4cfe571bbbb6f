// DMA1 (RM0368, chapter 9), from a peripheral to memory in direct mode.
import { SRAM_BASE } from '../memory-map.js';
import { bit, field, Peripheral } from '../peripheral.js';

export const DMA = { LISR: 0x00, HISR: 0x04, LIFCR: 0x08, HIFCR: 0x0c };
/** From `streamOffset`. */
export const DMA_Sx = { CR: 0x00, NDTR: 0x04, PAR: 0x08, M0AR: 0x0c, FCR: 0x14 };
export const DMA_SxCR = {
  EN: bit(0),
  DIR: 0b11 << 6,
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

/** The request mapping of DMA1, for the peripherals that are modelled. */
const REQUESTS = {
  TIM2_CH1: { channel: 3, streams: [5] },
  TIM2_CH2: { channel: 3, streams: [6] },
  TIM2_CH3: { channel: 3, streams: [1] },
  TIM2_CH4: { channel: 3, streams: [6, 7] },
  USART2_RX: { channel: 4, streams: [5] },
};

export class Dma extends Peripheral {
  /**
   * ST does not say what happens when two streams hear one request. By default both serve it. With this set, the
   * acknowledgement of the stream that wins the arbitration ends the request, and the other misses it.
   */
  firstStreamTakesRequest = false;
  /** Requests stay high until a stream serves them. */
  waiting = new Set();
  /** What NDTR was when each stream was enabled. */
  lengths = new Array(8).fill(0);

  constructor(bus, sram) {
    super();
    this.bus = bus;
    this.sram = sram;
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

  request(name, high) {
    const { channel, streams } = REQUESTS[name];
    const priority = (stream) => field(this.control(stream), DMA_SxCR.PL_Pos, 2);
    const hears = (stream) =>
      this.control(stream) & DMA_SxCR.EN && field(this.control(stream), DMA_SxCR.CHSEL_Pos, 3) === channel;
    const serving = high && this.clocked ? streams.filter(hears).sort((a, b) => priority(b) - priority(a)) : [];
    if (high && serving.length === 0) this.waiting.add(name);
    else this.waiting.delete(name);
    for (const stream of this.firstStreamTakesRequest ? serving.slice(0, 1) : serving) this.transfer(stream);
  }

  // In direct mode PSIZE is the width on both sides, whatever MSIZE says.
  transfer(stream) {
    const [base, control, length] = [streamOffset(stream), this.control(stream), this.lengths[stream]];
    const size = 1 << field(control, DMA_SxCR.PSIZE_Pos, 2);
    const left = this.get(base + DMA_Sx.NDTR) - 1;
    const done = size * (length - left - 1);
    const source = this.get(base + DMA_Sx.PAR) + (control & DMA_SxCR.PINC ? done : 0);
    const target = (this.get(base + DMA_Sx.M0AR) & -size) + (control & DMA_SxCR.MINC ? done : 0) - SRAM_BASE;
    if (target < 0 || target + size > this.sram.length) {
      this.stop(stream, DMA_ISR.TEIF);
      return;
    }
    this.sram.writeUIntLE(this.bus.read(source, size), target, size);
    this.set(base + DMA_Sx.NDTR, left === 0 && control & DMA_SxCR.CIRC ? length : left);
    if (left === length >> 1) this.flag(stream, DMA_ISR.HTIF);
    if (left === 0) this.flag(stream, DMA_ISR.TCIF);
    if (left === 0 && !(control & DMA_SxCR.CIRC)) this.stop(stream, 0);
  }

  // The manual requires a stream's flags to be cleared before it is enabled.
  enable(stream) {
    const base = streamOffset(stream);
    if (this.control(stream) & (DMA_SxCR.DIR | DMA_SxCR.DBM) || this.has(base + DMA_Sx.FCR, DMA_SxFCR.DMDIS)) {
      throw new Error(`DMA1 stream ${stream}: only direct transfers from a peripheral to one buffer are modelled`);
    }
    this.lengths[stream] = this.get(base + DMA_Sx.NDTR);
    if (this.flags(stream) !== 0 || this.lengths[stream] === 0) this.stop(stream, 0);
    for (const name of [...this.waiting]) this.request(name, true);
  }

  write(offset, value) {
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
