// An SPI as master (RM0368, chapter 20): full duplex, receive-only, and one wire in either direction. No CRC, no I2S.
import { HERTZ } from '../clock.js';
import { bit, field, Peripheral } from '../peripheral.js';
import { STRENGTH, Wire } from '../wire.js';

export const SPI = { CR1: 0x00, CR2: 0x04, SR: 0x08, DR: 0x0c };
export const SPI_CR1 = {
  CPHA: bit(0),
  CPOL: bit(1),
  MSTR: bit(2),
  BR_Pos: 3,
  SPE: bit(6),
  LSBFIRST: bit(7),
  SSI: bit(8),
  SSM: bit(9),
  RXONLY: bit(10),
  DFF: bit(11),
  BIDIOE: bit(14),
  BIDIMODE: bit(15),
};
export const SPI_CR2 = { RXDMAEN: bit(0), TXDMAEN: bit(1), SSOE: bit(2), RXNEIE: bit(6), TXEIE: bit(7) };
export const SPI_SR = { RXNE: bit(0), TXE: bit(1), MODF: bit(5), OVR: bit(6), BSY: bit(7) };

/**
 * ST's erratum "Corrupted last bit of data and/or CRC, received in Master mode with delayed SCK feedback": the fastest
 * bus that each OSPEEDR setting of the clock pin allows.
 */
const FASTEST_BUS_HERTZ = [25e6, 75e6, 84e6, 84e6];
/** A master that only receives makes a million frames a second, so they are worked out in batches this far apart. */
const BATCH_CYCLES = 250e-6 * HERTZ;

/** An output that can let go of its pin. */
class Output {
  level = undefined;
  listeners = [];

  listen(listener) {
    this.listeners.push(listener);
  }

  put(level) {
    if (level === this.level) return;
    this.level = level;
    for (const listener of this.listeners) listener(level);
  }
}

export class Spi extends Peripheral {
  sck = new Output();
  mosi = new Output();
  /** What the chip reads on the two data pins. */
  miso = new Wire();
  mosiInput = new Wire();
  /** Faults, for a master that only receives: the clock rests this long between frames, and so many frames are lost. */
  gapCycles = 0;
  framesToLose = 0;
  toSend = 0;
  lastFrame = 0;
  /** OVR is cleared by a read of DR and then of SR. */
  overrunRead = false;
  /** While it only receives: the input, its level before the edges that wait, and when the next frame began. */
  stream = undefined;

  /**
   * `divider()` is system cycles a bus cycle, and `clockSpeed()` is OSPEEDR of the pin that has SCK, if one has it.
   * `interrupt(high)` and `requestDma('RX' or 'TX', high)` are its lines. `burstDma(count, next)` has a stream store up
   * to `count` values of `next()`, and says how many.
   */
  constructor(clock, { divider, clockSpeed, interrupt, requestDma, burstDma }) {
    super(0x400, { [SPI.SR]: SPI_SR.TXE });
    Object.assign(this, { clock, divider, clockSpeed, interrupt, requestDma, burstDma });
    for (const input of [this.miso, this.mosiInput]) {
      input.drive(this, 0, STRENGTH.KEEPER);
      input.listen(() => this.stream?.input === input && this.stream.edges.push(clock.now));
    }
    this.shifter = clock.start(this.exchange());
    this.batches = clock.alarm(() => this.catchUp());
  }

  control(bits) {
    return this.has(SPI.CR1, bits);
  }

  get running() {
    return this.clocked && this.control(SPI_CR1.SPE) && this.control(SPI_CR1.MSTR);
  }

  /** Such a master runs its clock for as long as it is enabled. */
  get onlyReceives() {
    return this.control(SPI_CR1.BIDIMODE) ? !this.control(SPI_CR1.BIDIOE) : this.control(SPI_CR1.RXONLY);
  }

  get bitCycles() {
    return this.divider() << (field(this.get(SPI.CR1), SPI_CR1.BR_Pos, 3) + 1);
  }

  get frameBits() {
    return this.control(SPI_CR1.DFF) ? 16 : 8;
  }

  /** Where in a frame the bit belongs that is on the wire `index` bits after its start. */
  placeOf(index) {
    return this.control(SPI_CR1.LSBFIRST) ? index : this.frameBits - 1 - index;
  }

  /** The bits of a frame that are not captured, since the receiver takes its clock back from the pin. */
  uncapturedBits() {
    const speed = this.clockSpeed();
    if (speed === undefined) return 0xffff;
    return HERTZ / this.divider() > FASTEST_BUS_HERTZ[speed] ? 1 << this.placeOf(this.frameBits - 1) : 0;
  }

  captured(frame, uncaptured) {
    this.lastFrame = (frame & ~uncaptured) | (this.lastFrame & uncaptured);
    return this.lastFrame;
  }

  *exchange() {
    for (;;) {
      if (this.running && !this.onlyReceives && !this.has(SPI.SR, SPI_SR.TXE)) yield* this.shiftFrame();
      else {
        if (!this.stream) this.clear(SPI.SR, SPI_SR.BSY);
        yield Infinity;
      }
    }
  }

  // With CPHA clear, the first edge of the clock samples a bit. With it set, the first edge sends and the second samples.
  *shiftFrame() {
    const [sent, half, idle] = [this.toSend, this.bitCycles / 2, Number(this.control(SPI_CR1.CPOL))];
    const late = Number(this.control(SPI_CR1.CPHA));
    let frame = 0;
    this.raise(SPI.SR, SPI_SR.TXE | SPI_SR.BSY);
    this.signal();
    for (let index = 0; index < this.frameBits; index++) {
      this.sck.put(idle ^ late);
      this.mosi.put((sent >> this.placeOf(index)) & 1);
      yield half;
      if (!this.running) return;
      frame |= this.miso.level << this.placeOf(index);
      this.sck.put(idle ^ late ^ 1);
      yield half;
      if (!this.running) return;
    }
    this.sck.put(idle);
    if (!this.control(SPI_CR1.BIDIMODE)) this.receive(this.captured(frame, this.uncapturedBits()));
  }

  /** Works out the frames that a master that only receives has completed. Its clock is not shown on the pin. */
  catchUp() {
    const { stream, bitCycles, frameBits } = this;
    // A stream that is served meanwhile reads DR, which must not start this again.
    if (!stream || stream.busy) return;
    stream.busy = true;
    const frameCycles = bitCycles * frameBits + this.gapCycles;
    const uncaptured = this.uncapturedBits();
    const ones = (1 << frameBits) - 1;
    let taken = 0;
    const next = () => {
      const { start, edges } = stream;
      let frame = stream.level ? ones : 0;
      stream.start += frameCycles;
      if (taken < edges.length && edges[taken] < stream.start) {
        frame = 0;
        for (let index = 0; index < frameBits; index++) {
          for (; edges[taken] < start + (index + 0.5) * bitCycles; taken++) stream.level ^= 1;
          frame |= stream.level << this.placeOf(index);
        }
      }
      return this.captured(frame, uncaptured);
    };
    let count = Math.floor((this.clock.now - stream.start) / frameCycles);
    for (; count > 0 && this.framesToLose > 0; count--, this.framesToLose--) next();
    if (this.has(SPI.CR2, SPI_CR2.RXDMAEN) && !this.has(SPI.SR, SPI_SR.OVR)) count -= this.burstDma(count, next);
    for (; count > 0; count--) this.receive(next());
    stream.edges.splice(0, taken);
    stream.busy = false;
    this.batches.after(BATCH_CYCLES);
  }

  receive(frame) {
    if (this.has(SPI.SR, SPI_SR.RXNE | SPI_SR.OVR)) {
      this.raise(SPI.SR, SPI_SR.OVR);
      return;
    }
    this.set(SPI.DR, frame);
    this.raise(SPI.SR, SPI_SR.RXNE);
    this.signal();
  }

  signal() {
    const due = (enable, flag) => this.has(SPI.CR2, enable) && this.has(SPI.SR, flag);
    this.requestDma('RX', due(SPI_CR2.RXDMAEN, SPI_SR.RXNE));
    this.requestDma('TX', due(SPI_CR2.TXDMAEN, SPI_SR.TXE));
    this.interrupt(due(SPI_CR2.RXNEIE, SPI_SR.RXNE) || due(SPI_CR2.TXEIE, SPI_SR.TXE));
  }

  // A master whose own select input is low takes itself for a slave. No pin is modelled as that input.
  configure() {
    const selected = this.control(SPI_CR1.SSM) ? !this.control(SPI_CR1.SSI) : !this.has(SPI.CR2, SPI_CR2.SSOE);
    if (this.running && selected) {
      this.raise(SPI.SR, SPI_SR.MODF);
      this.clear(SPI.CR1, SPI_CR1.SPE | SPI_CR1.MSTR);
    }
    const input = this.control(SPI_CR1.BIDIMODE) ? this.mosiInput : this.miso;
    if (!this.running || !this.onlyReceives) this.stream = undefined;
    else if (this.stream?.input !== input) {
      this.stream = { input, level: input.level, edges: [], start: this.clock.now };
      this.raise(SPI.SR, SPI_SR.BSY);
      this.batches.after(BATCH_CYCLES);
    }
    const master = this.control(SPI_CR1.MSTR);
    this.mosi.put(master && !this.onlyReceives ? (this.mosi.level ?? 0) : undefined);
    if (!this.running || this.shifter.time === Infinity)
      this.sck.put(master ? Number(this.control(SPI_CR1.CPOL)) : undefined);
  }

  reset() {
    this.catchUp();
    super.reset();
    this.configure();
    this.clear(SPI.SR, SPI_SR.BSY);
    this.signal();
  }

  read(offset) {
    this.catchUp();
    const value = this.get(offset);
    if (offset === SPI.SR && this.overrunRead) this.clear(SPI.SR, SPI_SR.OVR);
    if (offset === SPI.SR || offset === SPI.DR) this.overrunRead = offset === SPI.DR && this.has(SPI.SR, SPI_SR.OVR);
    if (offset === SPI.DR) {
      this.clear(SPI.SR, SPI_SR.RXNE);
      this.signal();
    }
    return value;
  }

  write(offset, value) {
    this.catchUp();
    if (offset === SPI.DR) {
      this.toSend = value & 0xffff;
      this.clear(SPI.SR, SPI_SR.TXE);
    } else if (offset !== SPI.SR) {
      this.set(offset, value & 0xffff);
      if (offset === SPI.CR1) this.clear(SPI.SR, SPI_SR.MODF);
      this.configure();
    }
    if (this.shifter.time === Infinity) this.shifter.after(0);
    this.signal();
  }
}
