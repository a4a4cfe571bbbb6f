import { PERIPH_BASE, PERIPH_BB_BASE, PERIPH_BB_SIZE } from './memory-map.js';

const isBitBand = (address) => address >= PERIPH_BB_BASE && address < PERIPH_BB_BASE + PERIPH_BB_SIZE;

/** Each word of the bit-band region stands for one bit of a peripheral. */
function aliasedBit(address) {
  const index = (address - PERIPH_BB_BASE) >>> 2;
  return { word: PERIPH_BASE + 4 * (index >>> 5), position: index & 31 };
}

const laneMask = (size) => (size === 4 ? -1 : (1 << (8 * size)) - 1);

/** Takes reads and writes of 1, 2 or 4 bytes to the peripherals. An address with no model keeps what is written. */
export class Bus {
  /** By word address. */
  registers = new Map();
  unmodelled = new Map();

  attach(base, peripheral) {
    for (let offset = 0; offset < peripheral.size; offset += 4) {
      this.registers.set((base + offset) >>> 2, { peripheral, offset });
    }
  }

  read(address, size = 4) {
    if (isBitBand(address)) {
      const { word, position } = aliasedBit(address);
      return (this.read(word) >>> position) & 1;
    }
    const register = this.registers.get(address >>> 2);
    if (register && !register.peripheral.clocked) return 0;
    const word = register ? register.peripheral.read(register.offset) : (this.unmodelled.get(address >>> 2) ?? 0);
    return ((word >>> (8 * (address & 3))) & laneMask(size)) >>> 0;
  }

  write(address, value, size = 4) {
    if (isBitBand(address)) {
      const { word, position } = aliasedBit(address);
      this.write(word, (this.read(word) & ~(1 << position)) | ((value & 1) << position));
      return;
    }
    const register = this.registers.get(address >>> 2);
    const shift = 8 * (address & 3);
    const lanes = laneMask(size) << shift;
    const stored = register ? register.peripheral.get(register.offset) : this.unmodelled.get(address >>> 2);
    const word = ((stored & ~lanes) | ((value << shift) & lanes)) >>> 0;
    if (!register) this.unmodelled.set(address >>> 2, word);
    else if (register.peripheral.clocked) register.peripheral.write(register.offset, word);
  }
}
