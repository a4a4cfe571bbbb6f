// How SPI2 samples a data line: what the native core, the JavaScript around it and the host agree on. Registers and bits
// have the names of ST's reference manual RM0368 and of stm32f401xe.h.
import { Int } from '../../../shared/math/numeric.js';
import { DMA_STREAM_SPACING, DMA1_S0CR } from '../../registers.js';

/** The argument has one more than the diode whose data line is on B14, and above its low byte the same for B15. 0 stops. */
export const COMMAND_SAMPLE: Int = 16;

/** Pins of port B. SPI2's MISO is the first line, and its MOSI, in the one-wire mode, is the second. */
export const CLOCK_PIN: Int = 13;
export const FIRST_LINE_PIN: Int = 14;
/** 8 KB of 16 samples each, which is 3.1 ms. */
export const RING_FRAMES: Int = 4096;

/** Stream 3 of DMA1 serves SPI2's receiver, on its request 0. */
export const SAMPLE_STREAM: Int = DMA1_S0CR + DMA_STREAM_SPACING * 3;
/** Where that stream's flags lie in DMA1_LIFCR. */
export const SAMPLE_FLAGS_SHIFT: Int = 22;
export const DMA_SxCR_PSIZE_HALF_WORD: Int = 1 << 11;
export const DMA_SxCR_MSIZE_HALF_WORD: Int = 1 << 13;

/** SPI2's bit in both RCC_APB1ENR and RCC_APB1RSTR. */
export const RCC_APB1_SPI2: Int = 1 << 14;
export const GPIO_OSPEEDR: Int = 0x08;
export const GPIO_AFRH: Int = 0x24;
export const GPIO_SPEED_MEDIUM: Int = 1;
export const GPIO_AF_SPI2: Int = 5;

export const SPI2_CR1: Int = 0x40003800;
export const SPI2_CR2: Int = 0x40003804;
export const SPI2_SR: Int = 0x40003808;
export const SPI2_DR: Int = 0x4000380c;
export const SPI_CR1_MSTR: Int = 1 << 2;
export const SPI_CR1_SPE: Int = 1 << 6;
export const SPI_CR1_LSBFIRST: Int = 1 << 7;
export const SPI_CR1_SSI: Int = 1 << 8;
export const SPI_CR1_SSM: Int = 1 << 9;
export const SPI_CR1_RXONLY: Int = 1 << 10;
export const SPI_CR1_DFF: Int = 1 << 11;
export const SPI_CR1_BIDIMODE: Int = 1 << 15;
export const SPI_CR2_RXDMAEN: Int = 1;
export const SPI_SR_OVR: Int = 1 << 6;
