// SPI2, as a master that only receives, samples one data line at 21 MHz into a ring. AssemblyScript only.
import { DataLines, SAMPLED } from '../../../shared/lighthouse/v2/coded/code-reader.js';
import { CodeWindow } from '../../../shared/lighthouse/v2/coded/code-window.js';
import { CODE_NONE, CODE_SLIPPED, SAMPLE_TICKS, WINDOW_WORDS } from '../../../shared/lighthouse/v2/coded/data-line.js';
import { abs, Int, Ints, ints } from '../../../shared/math/numeric.js';
import * as S from '../../program/coded/sampling.js';
import * as R from '../../registers.js';
import { maskInterrupts, modifyRegister, readRegister, writeRegister } from '../chip.js';

const GPIOB: Int = R.GPIOA + R.GPIO_PORT_SPACING;
const FRAME_TICKS: Int = SAMPLE_TICKS * 16;
const RING_TICKS: Int = S.RING_FRAMES * FRAME_TICKS;
const RING_WORDS: Int = S.RING_FRAMES / 2;
/** Looks at the stream's count that outlast a frame, in case it has stopped. */
const MOST_LOOKS: Int = 32;
/** 16-bit frames, the earliest sample lowest, at half of the bus's 42 MHz, with no select pin. */
const MASTER: Int = S.SPI_CR1_MSTR | S.SPI_CR1_SSM | S.SPI_CR1_SSI | S.SPI_CR1_DFF | S.SPI_CR1_LSBFIRST;
const STREAM: Int =
  R.DMA_SxCR_PL_VERY_HIGH | S.DMA_SxCR_PSIZE_HALF_WORD | S.DMA_SxCR_MSIZE_HALF_WORD | R.DMA_SxCR_MINC | R.DMA_SxCR_CIRC;

export class SpiSampler implements DataLines {
  /** 0 or 1 while it runs, and otherwise -1. */
  line: Int = -1;
  slipped: boolean = false;
  private diode: Int = -1;
  /** The timer at the ring's first sample, on a lap that began before any sample that is still there. */
  private origin: Int = 0;
  /** What `measureLag` gave at the start. */
  private firstLag: Int = 0;
  private readonly ring: Ints = ints(RING_WORDS);

  start(line: Int, diode: Int): void {
    const control: Int = MASTER | (line === 0 ? S.SPI_CR1_RXONLY : S.SPI_CR1_BIDIMODE);
    this.stop();
    writeRegister(R.DMA1_LIFCR, R.DMA_IFCR_STREAM0 << S.SAMPLE_FLAGS_SHIFT);
    writeRegister(S.SAMPLE_STREAM + R.DMA_SxNDTR, S.RING_FRAMES);
    writeRegister(S.SAMPLE_STREAM + R.DMA_SxPAR, S.SPI2_DR);
    writeRegister(S.SAMPLE_STREAM + R.DMA_SxM0AR, changetype<Int>(this.ring));
    writeRegister(S.SAMPLE_STREAM, STREAM);
    writeRegister(S.SAMPLE_STREAM, STREAM | R.DMA_SxCR_EN);
    writeRegister(S.SPI2_CR2, S.SPI_CR2_RXDMAEN);
    writeRegister(S.SPI2_CR1, control);
    // The receiver takes its clock back from the clock pin, and loses each frame's last bit if that pin is slow.
    modifyRegister(GPIOB + S.GPIO_OSPEEDR, 3 << (S.CLOCK_PIN * 2), S.GPIO_SPEED_MEDIUM << (S.CLOCK_PIN * 2));
    connect(S.CLOCK_PIN);
    connect(S.FIRST_LINE_PIN + line);
    maskInterrupts(1);
    writeRegister(S.SPI2_CR1, control | S.SPI_CR1_SPE);
    this.origin = readRegister(R.TIM2_CNT);
    maskInterrupts(0);
    this.firstLag = this.measureLag();
    this.line = line;
    this.diode = diode;
    this.slipped = false;
  }

  /** A reset is the one way to stop such a master at once. */
  stop(): void {
    if (this.line >= 0) modifyRegister(GPIOB + R.GPIO_MODER, 3 << ((S.FIRST_LINE_PIN + this.line) * 2), 0);
    this.line = -1;
    modifyRegister(R.RCC_APB1ENR, 0, S.RCC_APB1_SPI2);
    modifyRegister(R.RCC_APB1RSTR, 0, S.RCC_APB1_SPI2);
    modifyRegister(R.RCC_APB1RSTR, S.RCC_APB1_SPI2, 0);
    writeRegister(S.SAMPLE_STREAM, 0);
    while (readRegister(S.SAMPLE_STREAM) & R.DMA_SxCR_EN);
  }

  /** SPI2 and the timer share a crystal, so the stream's count must follow the timer for ever. A lost frame would not. */
  check(): void {
    // A receiver's handshake takes the pin back.
    connect(S.FIRST_LINE_PIN + this.line);
    const elapsed: Int = readRegister(R.TIM2_CNT) - this.origin;
    this.slipped = elapsed < 0 || abs(this.measureLag() - this.firstLag) > FRAME_TICKS / 2;
    if (readRegister(S.SPI2_SR) & S.SPI_SR_OVR) this.slipped = true;
    if (elapsed > RING_TICKS) this.origin += (elapsed / RING_TICKS - 1) * RING_TICKS;
  }

  sample(sensor: Int, window: CodeWindow): Int {
    const since: Int = window.time - this.origin;
    if (sensor !== this.diode || since < 0) return CODE_NONE;
    if (this.slipped) return CODE_SLIPPED;
    const first: Int = since / SAMPLE_TICKS;
    window.time = this.origin + first * SAMPLE_TICKS;
    for (let i: Int = 0; i < WINDOW_WORDS; i++) {
      const at: Int = (first >> 5) + i;
      // Two shifts, since one of 32 would shift nothing.
      const later: Int = (this.ring[(at + 1) % RING_WORDS] << 1) << (31 - (first & 31));
      window.samples[i] = (this.ring[at % RING_WORDS] >>> (first & 31)) | later;
    }
    return readRegister(R.TIM2_CNT) - window.time < RING_TICKS - FRAME_TICKS * 2 ? SAMPLED : CODE_NONE;
  }

  /** Waits for the stream to store a frame, and gives how long after that frame's first sample it did. */
  private measureLag(): Int {
    maskInterrupts(1);
    const left: Int = readRegister(S.SAMPLE_STREAM + R.DMA_SxNDTR);
    for (let looks: Int = MOST_LOOKS; looks > 0 && readRegister(S.SAMPLE_STREAM + R.DMA_SxNDTR) === left; ) looks--;
    const elapsed: Int = readRegister(R.TIM2_CNT) - this.origin;
    maskInterrupts(0);
    return (elapsed + left * FRAME_TICKS) % RING_TICKS;
  }
}

/** Gives a pin of port B, from 8 up, to SPI2. */
function connect(pin: Int): void {
  modifyRegister(GPIOB + S.GPIO_AFRH, 15 << ((pin - 8) * 4), S.GPIO_AF_SPI2 << ((pin - 8) * 4));
  modifyRegister(GPIOB + R.GPIO_MODER, 3 << (pin * 2), R.GPIO_MODE_ALTERNATE << (pin * 2));
}
