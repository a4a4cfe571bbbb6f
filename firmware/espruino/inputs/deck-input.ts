// Bitcraze's Lighthouse deck on USART2. DMA1 copies each byte to a ring, so that none costs an interrupt.
import { BYTE_RING_WORDS } from '../../program/layout.js';
import * as R from '../../registers.js';
import { note } from '../console.js';
import { modify, startStream, stopStream, streamRegisters } from './dma.js';
import { DECK_RX_PIN, DECK_STREAM, DECK_TX_PIN } from './pins.js';
import { startTimer } from './timer.js';

const USART2_RX_REQUEST = 4 << R.DMA_SxCR_CHSEL_SHIFT;
const DECK_BAUD = 230400;
/**
 * Version 1 of the bootloader runs at 113200 by mistake, in place of 115200. This gives 114130,
 * within 1 % of both. At 114200, ST's library would drop a carry from the divisor and give 119300.
 */
const BOOTLOADER_BAUD = 114000;
/** A zero at this rate holds the line low for ten of the bootloader's bytes: a break. */
const BREAK_BAUD = 9600;
const ENABLE_UART = 0xbc;
const BOOT = 0;
const STEP_MILLISECONDS = 5;
/** A running deck sends two frames a second even in the dark, and Espruino's timers may run half again too fast. */
const WATCH_MILLISECONDS = 800;

let timer: ReturnType<typeof setTimeout>;
let lastCount = 0;
let silences = 0;

function talk(baud: number, bytes: number[], milliseconds: number, next: () => void): void {
  Serial2.setup(baud, { tx: new Pin(DECK_TX_PIN), rx: new Pin(DECK_RX_PIN) });
  // Espruino's interrupt would take each byte before the stream could.
  modify(R.USART2_CR1, R.USART_CR1_RXNEIE, 0);
  modify(R.USART2_CR3, 0, R.USART_CR3_DMAR);
  Serial2.write(bytes);
  timer = setTimeout(next, milliseconds);
}

/** The deck powers up into a bootloader. One that already runs ignores these bytes. */
function boot(): void {
  talk(BREAK_BAUD, [0], STEP_MILLISECONDS, () =>
    talk(BOOTLOADER_BAUD, [ENABLE_UART, BOOT], STEP_MILLISECONDS, () => talk(DECK_BAUD, [], WATCH_MILLISECONDS, watch)),
  );
}

/** Boots a deck that was plugged in late or has lost power. One equal count may be a whole lap of the ring. */
function watch(): void {
  const count = peek32(streamRegisters(DECK_STREAM) + R.DMA_SxNDTR);
  silences = count === lastCount ? silences + 1 : 0;
  lastCount = count;
  if (silences > 2) note(`the deck is silent. Check its power, its TX to ${DECK_RX_PIN} and its RX to ${DECK_TX_PIN}.`);
  if (silences > 1) boot();
  else timer = setTimeout(watch, WATCH_MILLISECONDS);
}

/** Returns what stops it. */
export function startDeckInput(ringAddress: (ring: number) => number): () => void {
  startTimer();
  startStream(DECK_STREAM, USART2_RX_REQUEST | R.DMA_SxCR_PL_HIGH, R.USART2_DR, ringAddress(0), BYTE_RING_WORDS);
  lastCount = BYTE_RING_WORDS;
  silences = 1;
  boot();
  return () => {
    clearTimeout(timer);
    // Or the bytes that go on coming would be an overrun at the next start.
    poke32(R.USART2_CR1, 0);
    stopStream(DECK_STREAM);
  };
}
