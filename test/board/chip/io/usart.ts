// A USART (RM0368, chapter 19), with eight data bits, no parity and one stop bit.
import { bit, Peripheral } from '../peripheral.js';
import { STRENGTH, Wire } from '../wire.js';
import { BREAK, receiveFrames, sendFrame } from './serial-line.js';

export const USART = { SR: 0x00, DR: 0x04, BRR: 0x08, CR1: 0x0c, CR3: 0x14 };
export const USART_SR = { FE: bit(1), ORE: bit(3), RXNE: bit(5), TC: bit(6), TXE: bit(7) };
export const USART_CR1 = {
  SBK: bit(0),
  RE: bit(2),
  TE: bit(3),
  RXNEIE: bit(5),
  TCIE: bit(6),
  TXEIE: bit(7),
  UE: bit(13),
  OVER8: bit(15),
};
export const USART_CR3 = { DMAR: bit(6) };

/** Each of these flags has its interrupt enable at the same place in CR1. */
const INTERRUPT_FLAGS = USART_SR.RXNE | USART_SR.TC | USART_SR.TXE;

export class Usart extends Peripheral {
  rx = new Wire();
  tx = new Wire();
  toSend = 0;
  /** FE and ORE are cleared by a read of SR and then of DR. */
  errorsSeen = 0;

  /** `divider()` is system cycles a bus cycle; `interrupt(high)` and `requestDma(high)` are its lines. */
  constructor(clock, { divider, interrupt, requestDma = () => {} }) {
    super(0x400, { [USART.SR]: USART_SR.TXE | USART_SR.TC });
    Object.assign(this, { divider, interrupt, requestDma });
    this.rx.drive(this, 1, STRENGTH.KEEPER);
    this.tx.drive(this, 1);
    const listeningBitCycles = () => (this.isOn(USART_CR1.RE) ? this.bitCycles : 0);
    receiveFrames(clock, this.rx, listeningBitCycles, (frame) => this.receive(frame));
    this.transmitter = clock.start(this.transmit());
  }

  isOn(direction) {
    return this.clocked && this.has(USART.CR1, USART_CR1.UE) && this.has(USART.CR1, direction);
  }

  get bitCycles() {
    const rate = this.get(USART.BRR);
    return this.divider() * (this.has(USART.CR1, USART_CR1.OVER8) ? ((rate >> 4) << 3) | (rate & 7) : rate);
  }

  *transmit() {
    const drive = (level) => this.tx.drive(this, level);
    for (;;) {
      const hasByte = !this.has(USART.SR, USART_SR.TXE);
      if (!this.isOn(USART_CR1.TE)) yield Infinity;
      else if (this.has(USART.CR1, USART_CR1.SBK)) {
        yield* sendFrame(drive, BREAK, this.bitCycles);
        this.clear(USART.CR1, USART_CR1.SBK);
      } else {
        this.raise(USART.SR, hasByte ? USART_SR.TXE : USART_SR.TC);
        this.signal();
        yield* hasByte ? sendFrame(drive, this.toSend, this.bitCycles) : [Infinity];
      }
    }
  }

  receive({ byte, framed }) {
    if (this.has(USART.SR, USART_SR.RXNE)) this.raise(USART.SR, USART_SR.ORE);
    else this.set(USART.DR, byte);
    this.raise(USART.SR, USART_SR.RXNE | (framed ? 0 : USART_SR.FE));
    this.signal();
  }

  signal() {
    this.requestDma(this.has(USART.CR3, USART_CR3.DMAR) && this.has(USART.SR, USART_SR.RXNE));
    this.interrupt(this.has(USART.SR, this.get(USART.CR1) & INTERRUPT_FLAGS));
  }

  reset() {
    super.reset();
    this.signal();
  }

  read(offset) {
    if (offset === USART.SR) this.errorsSeen = this.get(offset) & (USART_SR.FE | USART_SR.ORE);
    if (offset === USART.DR) {
      this.clear(USART.SR, USART_SR.RXNE | this.errorsSeen);
      this.errorsSeen = 0;
      this.signal();
    }
    return this.get(offset);
  }

  write(offset, value) {
    if (offset === USART.SR) this.clear(offset, ~value & (USART_SR.RXNE | USART_SR.TC));
    else if (offset !== USART.DR) this.set(offset, value & 0xffff);
    else {
      this.toSend = value & 0xff;
      this.clear(USART.SR, USART_SR.TXE | USART_SR.TC);
    }
    if (this.transmitter.time === Infinity) this.transmitter.after(0);
    this.signal();
  }
}
