// Reset and clock control (RM0368, chapter 6). Oscillators are ready as soon as they are on.
import { bit, field, Peripheral } from '../peripheral.js';

export const RCC = {
  CR: 0x00,
  PLLCFGR: 0x04,
  CFGR: 0x08,
  AHB1RSTR: 0x10,
  APB1RSTR: 0x20,
  AHB1ENR: 0x30,
  AHB2ENR: 0x34,
  APB1ENR: 0x40,
  APB2ENR: 0x44,
  BDCR: 0x70,
  CSR: 0x74,
};
export const RCC_CR = { HSION: bit(0), HSEON: bit(16), PLLON: bit(24) };
export const RCC_CFGR = { SW: 0b11, SWS_Pos: 2, PPRE1_Pos: 10, PPRE2_Pos: 13 };
export const RCC_AHB1ENR = { GPIOAEN: bit(0), GPIOBEN: bit(1), GPIOCEN: bit(2), DMA1EN: bit(21), DMA2EN: bit(22) };
export const RCC_AHB2ENR = { OTGFSEN: bit(7) };
export const RCC_APB1ENR = { TIM2EN: bit(0), TIM5EN: bit(3), SPI2EN: bit(14), USART2EN: bit(17) };
export const RCC_APB2ENR = { USART1EN: bit(4), SPI1EN: bit(12), SYSCFGEN: bit(14) };
const RCC_CSR = { LSION: bit(0) };

/** Each reset register lies this far below the enable register with the same bits. */
const RESET_BELOW_ENABLE = RCC.AHB1ENR - RCC.AHB1RSTR;

/** An oscillator's ready flag is the bit above its enable. */
const withReadyFlags = (value, enables) => (value & ~(enables << 1)) | ((value & enables) << 1);

export class Rcc extends Peripheral {
  gates = [];

  constructor() {
    super(0x400, { [RCC.CR]: 0x83, [RCC.PLLCFGR]: 0x24003010 });
  }

  /** Puts a peripheral under a bit of an enable register, and under the same bit of its reset register. */
  gate(peripheral, register, enable) {
    this.gates.push({ peripheral, register, enable });
    peripheral.setClocked(false);
  }

  /** System cycles in one cycle of APB1 or APB2. */
  apbDivider(bus) {
    const prescaler = field(this.get(RCC.CFGR), bus === 1 ? RCC_CFGR.PPRE1_Pos : RCC_CFGR.PPRE2_Pos, 3);
    return prescaler < 4 ? 1 : 2 << (prescaler - 4);
  }

  /** The timers of a divided bus run at twice its rate. */
  timerDivider(bus) {
    return Math.max(1, this.apbDivider(bus) / 2);
  }

  // LSERDY never comes: the Pico has pads for a 32 kHz crystal, but no crystal.
  read(offset) {
    const value = this.get(offset);
    if (offset === RCC.CR) return withReadyFlags(value, RCC_CR.HSION | RCC_CR.HSEON | RCC_CR.PLLON);
    if (offset === RCC.CSR) return withReadyFlags(value, RCC_CSR.LSION);
    if (offset !== RCC.CFGR) return value;
    return (value & ~(RCC_CFGR.SW << RCC_CFGR.SWS_Pos)) | ((value & RCC_CFGR.SW) << RCC_CFGR.SWS_Pos);
  }

  write(offset, value) {
    this.set(offset, value);
    for (const { peripheral, register, enable } of this.gates) {
      const inReset = this.has(register - RESET_BELOW_ENABLE, enable);
      const clocked = this.has(register, enable) && !inReset;
      if (clocked !== peripheral.clocked) peripheral.setClocked(clocked);
      if (inReset) peripheral.reset();
    }
  }
}
