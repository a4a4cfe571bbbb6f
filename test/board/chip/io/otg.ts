// The USB core in device mode (RM0368, chapter 22), as far as control and bulk transfers need it.
// The methods from `connected` down are the bus, as a host sees it.
import { bit, field, Peripheral } from '../peripheral.js';

export const OTG = {
  GOTGINT: 0x004,
  GAHBCFG: 0x008,
  GRSTCTL: 0x010,
  GINTSTS: 0x014,
  GINTMSK: 0x018,
  GRXSTSP: 0x020,
  GCCFG: 0x038,
  DCTL: 0x804,
  DSTS: 0x808,
  DIEPMSK: 0x810,
  DOEPMSK: 0x814,
  DAINT: 0x818,
  DAINTMSK: 0x81c,
  DIEPEMPMSK: 0x834,
  FIFO: 0x1000,
};
/** From `inEndpoint` or `outEndpoint`. */
export const OTG_EP = { CTL: 0x00, INT: 0x08, TSIZ: 0x10, DTXFSTS: 0x18 };
export const GINTSTS = {
  OTGINT: bit(2),
  SOF: bit(3),
  RXFLVL: bit(4),
  USBSUSP: bit(11),
  USBRST: bit(12),
  ENUMDNE: bit(13),
  IEPINT: bit(18),
  OEPINT: bit(19),
};
export const EPCTL = { USBAEP: bit(15), EPENA: bit(31) };
export const EPINT = { XFRC: bit(0), STUP: bit(3), TXFE: bit(7) };
export const GAHBCFG_GINT = bit(0);
const GOTGINT_SEDET = bit(2);
const GRSTCTL_AHBIDL = bit(31);
const GCCFG_PWRDWN = bit(16);
const DCTL_SDIS = bit(1);
const DSTS = { SUSPSTS: bit(0), ENUMSPD_FULL: 0b11 << 1 };
const PKTSTS = { OUT_DATA: 2, OUT_COMPLETE: 3, SETUP_COMPLETE: 4, SETUP_DATA: 6 };
const XFRSIZ = 0x7ffff;

export const inEndpoint = (number) => 0x900 + 0x20 * number;
export const outEndpoint = (number) => 0xb00 + 0x20 * number;

const ENDPOINTS = [0, 1, 2, 3];
const FIFO_SPAN = 0x1000;
const TRANSMIT_FIFO_WORDS = 64;

/** Which of an endpoint's registers this is, or -1. */
const endpointRegister = (offset) => (offset >= inEndpoint(0) && offset < outEndpoint(16) ? offset & 0x1f : -1);

export class Otg extends Peripheral {
  /** The receive FIFO, and the data of the entry that was popped last. */
  received = [];
  popped = [];
  toTransmit = ENDPOINTS.map(() => []);

  constructor(interrupt) {
    super(OTG.FIFO + ENDPOINTS.length * FIFO_SPAN, { [OTG.DSTS]: DSTS.ENUMSPD_FULL });
    this.interrupt = interrupt;
  }

  inFlags(number) {
    return this.get(inEndpoint(number) + OTG_EP.INT) | (this.toTransmit[number].length === 0 ? EPINT.TXFE : 0);
  }

  /** DAINT. */
  endpointInterrupts() {
    let bits = 0;
    for (let number = 0; number < ENDPOINTS.length; number++) {
      const inMask = this.get(OTG.DIEPMSK) | (this.has(OTG.DIEPEMPMSK, 1 << number) ? EPINT.TXFE : 0);
      if (this.inFlags(number) & inMask) bits |= 1 << number;
      if (this.has(outEndpoint(number) + OTG_EP.INT, this.get(OTG.DOEPMSK))) bits |= 0x10000 << number;
    }
    return bits;
  }

  /** Updates the bits of GINTSTS that follow other registers, and the interrupt line. */
  signal() {
    const endpoints = this.endpointInterrupts() & this.get(OTG.DAINTMSK);
    this.clear(OTG.GINTSTS, GINTSTS.OTGINT | GINTSTS.RXFLVL | GINTSTS.IEPINT | GINTSTS.OEPINT);
    if (this.get(OTG.GOTGINT)) this.raise(OTG.GINTSTS, GINTSTS.OTGINT);
    if (this.received.length > 0) this.raise(OTG.GINTSTS, GINTSTS.RXFLVL);
    if (endpoints & 0xffff) this.raise(OTG.GINTSTS, GINTSTS.IEPINT);
    if (endpoints >>> 16) this.raise(OTG.GINTSTS, GINTSTS.OEPINT);
    this.interrupt(this.has(OTG.GAHBCFG, GAHBCFG_GINT) && this.has(OTG.GINTSTS, this.get(OTG.GINTMSK)));
  }

  popReceived() {
    const { number, status, bytes = [] } = this.received.shift();
    this.popped = [...bytes];
    if (status === PKTSTS.OUT_COMPLETE) this.raise(outEndpoint(number) + OTG_EP.INT, EPINT.XFRC);
    if (status === PKTSTS.SETUP_COMPLETE) this.raise(outEndpoint(number) + OTG_EP.INT, EPINT.STUP);
    this.signal();
    return number | (bytes.length << 4) | (status << 17);
  }

  read(offset) {
    if (offset >= OTG.FIFO) return this.popped.splice(0, 4).reduce((word, byte, at) => word | (byte << (8 * at)), 0);
    if (offset === OTG.GRSTCTL) return GRSTCTL_AHBIDL;
    if (offset === OTG.GRXSTSP) return this.popReceived();
    if (offset === OTG.DAINT) return this.endpointInterrupts();
    const number = (offset - inEndpoint(0)) >> 5;
    if (!ENDPOINTS.includes(number)) return this.get(offset);
    if (endpointRegister(offset) === OTG_EP.DTXFSTS) return TRANSMIT_FIFO_WORDS - this.toTransmit[number].length / 4;
    return endpointRegister(offset) === OTG_EP.INT ? this.inFlags(number) : this.get(offset);
  }

  write(offset, value) {
    if (offset >= OTG.FIFO) {
      const fifo = this.toTransmit[Math.floor((offset - OTG.FIFO) / FIFO_SPAN)];
      for (let shift = 0; shift < 32; shift += 8) fifo.push(field(value, shift, 8));
    } else if (offset === OTG.GINTSTS || offset === OTG.GOTGINT || endpointRegister(offset) === OTG_EP.INT) {
      this.clear(offset, value);
    } else this.set(offset, value);
    this.signal();
  }

  /** Whether the pull-up on D+ is on. */
  get connected() {
    return this.clocked && this.has(OTG.GCCFG, GCCFG_PWRDWN) && !this.has(OTG.DCTL, DCTL_SDIS);
  }

  announce(event) {
    this.raise(OTG.GINTSTS, event);
    this.signal();
  }

  busReset() {
    this.clear(OTG.DSTS, DSTS.SUSPSTS);
    this.received = [];
    this.toTransmit = ENDPOINTS.map(() => []);
    for (const number of ENDPOINTS) this.clear(inEndpoint(number) + OTG_EP.CTL, EPCTL.EPENA);
    this.announce(GINTSTS.USBRST);
  }

  /** VBUS has gone, and with it all traffic. */
  endSession() {
    this.raise(OTG.GOTGINT, GOTGINT_SEDET);
    this.raise(OTG.DSTS, DSTS.SUSPSTS);
    this.announce(GINTSTS.USBSUSP);
  }

  setup(bytes) {
    this.received.push({ number: 0, status: PKTSTS.SETUP_DATA, bytes }, { number: 0, status: PKTSTS.SETUP_COMPLETE });
    this.signal();
  }

  /** Offers a packet to an OUT endpoint, as a whole transfer. False is a NAK. */
  give(number, bytes) {
    if (!this.has(outEndpoint(number) + OTG_EP.CTL, EPCTL.EPENA)) return false;
    this.clear(outEndpoint(number) + OTG_EP.CTL, EPCTL.EPENA);
    this.received.push({ number, status: PKTSTS.OUT_DATA, bytes }, { number, status: PKTSTS.OUT_COMPLETE });
    this.signal();
    return true;
  }

  /** Asks an IN endpoint for its transfer. Undefined is a NAK. */
  take(number) {
    const [endpoint, fifo] = [inEndpoint(number), this.toTransmit[number]];
    const size = this.get(endpoint + OTG_EP.TSIZ) & XFRSIZ;
    if (!this.has(endpoint + OTG_EP.CTL, EPCTL.EPENA) || fifo.length < size) return undefined;
    const bytes = fifo.splice(0, 4 * Math.ceil(size / 4)).slice(0, size);
    this.clear(endpoint + OTG_EP.CTL, EPCTL.EPENA);
    this.raise(endpoint + OTG_EP.INT, EPINT.XFRC);
    this.signal();
    return bytes;
  }
}
