import { expect, test } from 'vitest';
import { BASE, SRAM_BASE } from '../memory-map.js';
import { AF, Peripherals } from '../peripherals.js';
import { RCC, RCC_CFGR } from '../system/rcc.js';
import { DMA_Sx, DMA_SxCR, streamOffset } from './dma.js';
import { GPIO, MODE } from './gpio.js';
import { SPI, SPI_CR1, SPI_CR2, SPI_SR } from './spi.js';

const MASTER = SPI_CR1.MSTR | SPI_CR1.SSM | SPI_CR1.SSI | SPI_CR1.SPE;
const SAMPLING = MASTER | SPI_CR1.DFF | SPI_CR1.LSBFIRST;
const RING = DMA_SxCR.EN | DMA_SxCR.MINC | DMA_SxCR.CIRC | (1 << DMA_SxCR.PSIZE_Pos);

/** With every clock on, APB1 at 42 MHz, and these pins of port B given to the SPIs. */
function makeChip(pins, speed = 1) {
  const chip = new Peripherals();
  const { bus } = chip;
  for (const register of [RCC.AHB1ENR, RCC.APB1ENR, RCC.APB2ENR]) bus.write(BASE.RCC + register, -1);
  bus.write(BASE.RCC + RCC.CFGR, (4 << RCC_CFGR.PPRE1_Pos) | (5 << RCC_CFGR.PPRE2_Pos));
  const each = (value) => pins.reduce((word, pin) => word | (value << (2 * pin)), 0);
  for (const offset of [0, 4]) bus.write(BASE.GPIOB + GPIO.AFRL + offset, AF.SPI * 0x11111111);
  bus.write(BASE.GPIOB + GPIO.MODER, each(MODE.ALTERNATE));
  bus.write(BASE.GPIOB + GPIO.OSPEEDR, each(speed));
  return chip;
}

function startStream({ bus }, dma, stream, { spi, at, count, control }) {
  const base = dma + streamOffset(stream);
  bus.write(base + DMA_Sx.PAR, spi + SPI.DR);
  bus.write(base + DMA_Sx.M0AR, SRAM_BASE + at);
  bus.write(base + DMA_Sx.NDTR, count);
  bus.write(base + DMA_Sx.CR, control);
}

/** The first four words that SPI2 samples of a pin that is high from sample 20 to sample 39. */
function sample(chip, pin, mode) {
  const { bus, clock, sram } = chip;
  startStream(chip, BASE.DMA1, 3, { spi: BASE.SPI2, at: 0, count: 16, control: RING });
  bus.write(BASE.SPI2 + SPI.CR2, SPI_CR2.RXDMAEN);
  bus.write(BASE.SPI2 + SPI.CR1, SAMPLING | mode);
  for (const level of [1, 0]) {
    clock.advance(80);
    chip.pin(pin).wire.drive('sensor', level);
  }
  clock.advance(100);
  expect(bus.read(BASE.DMA1 + streamOffset(3) + DMA_Sx.NDTR)).toBe(12);
  return [0, 2, 4, 6].map((at) => sram.readUInt16LE(at));
}

test.each([0, SPI_CR1.CPHA, SPI_CR1.CPOL, SPI_CR1.CPOL | SPI_CR1.CPHA])(
  'DMA2 sends and receives in mode %i',
  (mode) => {
    const chip = makeChip([3, 4, 5]);
    const { bus, clock, sram } = chip;
    const heard = [];
    bus.write(BASE.SPI1 + SPI.CR1, MASTER | mode);
    const samplingLevel = mode === 0 || mode === 3 ? 1 : 0;
    chip.pin('B3').wire.listen((level) => level === samplingLevel && heard.push(chip.pin('B5').wire.level));
    chip.pin('B4').wire.join(chip.pin('B5').wire);
    sram.set([0x8f, 0x12, 0x34]);
    const control = DMA_SxCR.EN | DMA_SxCR.MINC | (3 << DMA_SxCR.CHSEL_Pos);
    startStream(chip, BASE.DMA2, 0, { spi: BASE.SPI1, at: 8, count: 3, control });
    startStream(chip, BASE.DMA2, 3, { spi: BASE.SPI1, at: 0, count: 3, control: control | DMA_SxCR.TO_PERIPHERAL });
    bus.write(BASE.SPI1 + SPI.CR2, SPI_CR2.RXDMAEN | SPI_CR2.TXDMAEN);
    clock.advance(24 * 8 - 1);
    expect(bus.read(BASE.SPI1 + SPI.SR) & SPI_SR.BSY).toBe(SPI_SR.BSY);
    // The first and the last transfer each add their few cycles.
    clock.advance(20);
    expect([...sram.subarray(8, 12)]).toEqual([0x8f, 0x12, 0x34, 0]);
    expect(Number.parseInt(heard.join(''), 2)).toBe(0x8f1234);
    expect(bus.read(BASE.SPI1 + SPI.SR)).toBe(SPI_SR.TXE);
  },
);

test('a master that only receives samples its own pin without a pause', () => {
  expect(sample(makeChip([13, 14, 15]), 'B14', SPI_CR1.RXONLY)).toEqual([0, 0xfff0, 0xff, 0]);
  expect(sample(makeChip([13, 14, 15]), 'B15', SPI_CR1.BIDIMODE)).toEqual([0, 0xfff0, 0xff, 0]);
  expect(sample(makeChip([13, 14, 15]), 'B15', SPI_CR1.RXONLY)).toEqual([0, 0, 0, 0]);
});

test('a slow clock pin costs the last bit of each frame, and none at all costs every bit', () => {
  expect(sample(makeChip([13, 14], 0), 'B14', SPI_CR1.RXONLY)).toEqual([0, 0x7ff0, 0xff, 0]);
  expect(sample(makeChip([14]), 'B14', SPI_CR1.RXONLY)).toEqual([0, 0, 0, 0]);
});

test('the ring goes round, and frames that nothing reads are an overrun', () => {
  const chip = makeChip([13, 14]);
  const { bus, clock } = chip;
  sample(chip, 'B14', SPI_CR1.RXONLY);
  clock.advance(64 * 35);
  expect([bus.read(BASE.DMA1 + streamOffset(3) + DMA_Sx.NDTR), chip.sram.readUInt16LE(2)]).toEqual([9, 0]);
  bus.write(BASE.DMA1 + streamOffset(3) + DMA_Sx.CR, 0);
  clock.advance(128);
  expect(bus.read(BASE.SPI2 + SPI.SR) & SPI_SR.OVR).toBe(SPI_SR.OVR);
});

test('a master whose select input is low stops with a mode fault', () => {
  const { bus } = makeChip([13, 14]);
  bus.write(BASE.SPI2 + SPI.CR1, MASTER & ~SPI_CR1.SSI);
  expect([bus.read(BASE.SPI2 + SPI.CR1), bus.read(BASE.SPI2 + SPI.SR) & SPI_SR.MODF]).toEqual([
    SPI_CR1.SSM,
    SPI_SR.MODF,
  ]);
});
