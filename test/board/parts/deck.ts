// Bitcraze's Lighthouse deck, on its UART. It powers up in a bootloader and is silent until told to boot
// (bitcraze/lighthouse-bootloader, docs/bootloader-protocol.md).
import { HERTZ } from '../chip/clock.js';
import { receiveFrames, sendFrame } from '../chip/io/serial-line.js';
import { STRENGTH } from '../chip/wire.js';
import { cyclesOf } from './light.js';

/** Meant to be 115200. */
export const BOOTLOADER_BAUD = 113_200;
export const DECK_BAUD = 230_400;
export const COMMAND = { BOOT: 0x00, SPI_EXCHANGE: 0x01, GET_VERSION: 0x02, ENABLE: 0xbc };
const BOOTLOADER_VERSION = 1;
/** Assumed: the FPGA loads its configuration from flash. */
const BOOT_SECONDS = 0.1;

export class Deck {
  /** off, disabled, ready, exchanging (which only a break or ENABLE ends here), booting or running. */
  state = 'disabled';
  sentBytes = 0;

  /** The wires are named from the deck's side. */
  constructor(clock, { rx, tx }) {
    this.clock = clock;
    this.drive = (level) => tx.drive(this, level, STRENGTH.SENSOR);
    this.drive(1);
    rx.drive(this, 1, STRENGTH.KEEPER);
    this.booted = clock.alarm(() => {
      this.state = 'running';
    });
    const bitCycles = () => (['off', 'booting', 'running'].includes(this.state) ? 0 : HERTZ / BOOTLOADER_BAUD);
    receiveFrames(clock, rx, bitCycles, (frame) => this.receive(frame));
  }

  receive({ byte, framed }) {
    if (framed ? byte === COMMAND.ENABLE : byte === 0 && this.state !== 'disabled') this.state = 'ready';
    if (!framed || this.state !== 'ready') return;
    if (byte === COMMAND.SPI_EXCHANGE) this.state = 'exchanging';
    if (byte === COMMAND.GET_VERSION)
      this.clock.start(sendFrame(this.drive, BOOTLOADER_VERSION, HERTZ / BOOTLOADER_BAUD));
    if (byte === COMMAND.BOOT) {
      this.state = 'booting';
      this.booted.after(cyclesOf(BOOT_SECONDS));
    }
  }

  /** Sends frames `{time, bytes}`, each at its time in seconds from now or when the line is free, if it has booted. */
  play(frames) {
    return this.clock.start(this.send(frames, this.clock.now));
  }

  *send(frames, start) {
    for (const { time, bytes } of frames) {
      yield start + cyclesOf(time) - this.clock.now;
      if (this.state !== 'running') continue;
      for (const byte of bytes) yield* sendFrame(this.drive, byte, HERTZ / DECK_BAUD);
      this.sentBytes += bytes.length;
    }
  }
}
