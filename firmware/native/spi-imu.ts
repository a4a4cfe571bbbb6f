// Reads an IMU's FIFO over SPI1. A sample takes 20 microseconds, so the core waits for it and needs no DMA.
// AssemblyScript only.
import { Int, Ints } from '../../shared/math/numeric.js';
import * as C from '../program/imu/chip-layout.js';
import { ImuFeed } from '../program/imu/imu-feed.js';
import { CLOCK_HZ } from '../program/layout.js';
import * as R from '../registers.js';
import { modifyRegister, readRegister, writeRegister } from './chip.js';

// Under the names of RM0368.
const RCC_APB2RSTR: Int = 0x40023824;
const RCC_APB2ENR: Int = 0x40023844;
const RCC_APB2_SPI1: Int = 1 << 12;
const SPI1_CR1: Int = 0x40013000;
const SPI1_SR: Int = 0x40013008;
const SPI1_DR: Int = 0x4001300c;
const SPI_SR_RXNE: Int = 1;
const SPI_SR_BSY: Int = 1 << 7;
/** CPHA and CPOL for mode 3, MSTR, BR, SSI and SSM. Espruino runs this bus at 21 MHz, and half would pass the chips' 10. */
const SPI_MASTER: Int = 3 | (1 << 2) | (1 << 3) | (1 << 8) | (1 << 9);
const SPI_CR1_SPE: Int = 1 << 6;
const GPIOB: Int = R.GPIOA + R.GPIO_PORT_SPACING;
const GPIO_OSPEEDR: Int = 8;
const GPIO_PUPDR: Int = 12;
const GPIO_AF_SPI1: Int = 5;
/** The slowest setting is for 2 MHz. */
const GPIO_SPEED_MEDIUM: Int = 1;
const GPIO_PULL_UP: Int = 1;

/** The lowest of each pin's bits, in the registers that have two and four for each. */
const BUS_PAIRS: Int = (1 << (C.SCK_PIN * 2)) | (1 << (C.MISO_PIN * 2)) | (1 << (C.MOSI_PIN * 2));
const BUS_NIBBLES: Int = (1 << (C.SCK_PIN * 4)) | (1 << (C.MISO_PIN * 4)) | (1 << (C.MOSI_PIN * 4));
const SELECT_PAIR: Int = 1 << (C.SELECT_PIN * 2);
const ALL_PAIRS: Int = BUS_PAIRS | SELECT_PAIR;
const ALL_PINS: Int = (1 << C.SCK_PIN) | (1 << C.MISO_PIN) | (1 << C.MOSI_PIN) | (1 << C.SELECT_PIN);

const READ: Int = 0x80;
/** A chip that gives nothing for this long is set up again: it may have lost its power, or been plugged in late. */
const SILENT_TICKS: Int = CLOCK_HZ / 4;
/** Looks at the status for one byte, many times over. Other code may have stopped the bus. */
const MOST_LOOKS: Int = 100;

export class SpiImu {
  private readonly feed: ImuFeed;
  private running: boolean = false;
  private heardAt: Int = -SILENT_TICKS;

  constructor(feed: ImuFeed) {
    this.feed = feed;
  }

  /** Returns the address after the chip's words. */
  readChip(address: usize): usize {
    for (let i: Int = 0; i < C.CHIP_WORDS; i++) this.feed.chip[i] = load<Int>(address + i * 4);
    return address + C.CHIP_WORDS * 4;
  }

  poll(ticks: Int): void {
    const chip: Ints = this.feed.chip;
    if ((ticks - this.heardAt) >>> 1 >= SILENT_TICKS / 2) this.start(ticks);
    if (!this.running) return;
    const status: Int = transfer(chip[C.CHIP_STATUS_REGISTER] | READ, 4, 0);
    const count: Int = (status & chip[C.CHIP_COUNT_MASK]) / chip[C.CHIP_COUNT_PER_SAMPLE];
    if (status & chip[C.CHIP_FAULT_MASK] || !this.feed.expect(count, ticks)) this.start(ticks);
    else if (count > 0) {
      this.heardAt = ticks;
      begin(chip[C.CHIP_DATA_REGISTER] | READ);
      for (let left: Int = count * C.SAMPLE_WORDS; left > 0; left--) this.feed.put(exchange(4, 0));
      end();
    }
  }

  private start(ticks: Int): void {
    const chip: Ints = this.feed.chip;
    this.heardAt = ticks;
    takeBus();
    this.feed.id = transfer(chip[C.CHIP_ID_REGISTER] | READ, 1, 0);
    this.running = this.feed.id === chip[C.CHIP_ID];
    if (!this.running) return;
    for (let at: Int = C.CHIP_WRITES; chip[at] !== 0; at++) transfer(chip[at] >> 8, 1, chip[at] & 255);
    this.feed.restart(ticks);
  }
}

function takeBus(): void {
  modifyRegister(RCC_APB2ENR, 0, RCC_APB2_SPI1);
  modifyRegister(RCC_APB2RSTR, 0, RCC_APB2_SPI1);
  modifyRegister(RCC_APB2RSTR, RCC_APB2_SPI1, 0);
  writeRegister(SPI1_CR1, SPI_MASTER);
  writeRegister(SPI1_CR1, SPI_MASTER | SPI_CR1_SPE);
  end();
  modifyRegister(GPIOB + R.GPIO_OTYPER, ALL_PINS, 0);
  modifyRegister(GPIOB + GPIO_OSPEEDR, ALL_PAIRS * 3, ALL_PAIRS * GPIO_SPEED_MEDIUM);
  // With no chip there, every byte then reads 255.
  modifyRegister(GPIOB + GPIO_PUPDR, ALL_PAIRS * 3, GPIO_PULL_UP << (C.MISO_PIN * 2));
  modifyRegister(GPIOB + R.GPIO_AFRL, BUS_NIBBLES * 15, BUS_NIBBLES * GPIO_AF_SPI1);
  modifyRegister(
    GPIOB + R.GPIO_MODER,
    ALL_PAIRS * 3,
    BUS_PAIRS * R.GPIO_MODE_ALTERNATE + SELECT_PAIR * R.GPIO_MODE_OUTPUT,
  );
}

/** Sends `value` so many times, and gives the bytes that came back, the first lowest. */
function exchange(bytes: Int, value: Int): Int {
  let word: Int = 0;
  for (let at: Int = 0; at < bytes; at++) {
    writeRegister(SPI1_DR, value);
    for (let looks: Int = 0; looks < MOST_LOOKS && !(readRegister(SPI1_SR) & SPI_SR_RXNE); looks++);
    word |= (readRegister(SPI1_DR) & 255) << (at * 8);
  }
  return word;
}

function begin(address: Int): void {
  writeRegister(GPIOB + R.GPIO_BSRR, 1 << (C.SELECT_PIN + 16));
  exchange(1, address);
}

function end(): void {
  for (let looks: Int = 0; looks < MOST_LOOKS && readRegister(SPI1_SR) & SPI_SR_BSY; looks++);
  writeRegister(GPIOB + R.GPIO_BSRR, 1 << C.SELECT_PIN);
}

function transfer(address: Int, bytes: Int, value: Int): Int {
  begin(address);
  const word: Int = exchange(bytes, value);
  end();
  return word;
}
