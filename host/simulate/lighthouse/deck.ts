// Version 2 light as Bitcraze's Lighthouse deck reports it on its UART.
import { InputError } from '../../errors.js';
import { Random } from '../../math/random.js';
import { inOrder, type Turn, turns } from './light.js';
import { ootxBits } from './ootx.js';
import type { LightOptions } from './pulses.js';
import type { Hit, Scene } from './scene.js';
import { FIRST_CHANNEL_MODE } from './stations.js';

export interface DeckFrame {
  /** When the light fell, in the scene's seconds. */
  time: number;
  bytes: Uint8Array;
}

type DeckOptions = Omit<LightOptions, 'clockHz'>;

const DECK_HZ = 24e6;
const BEAM_BITS_PER_SECOND = 6e6;
const DECK_DIODES = 4;
const FRAME_BYTES = 12;
const SYNC_FRAME_SECONDS = 0.5;
const UNKNOWN_POLYNOMIAL = 63;
const STATE_COUNT = 2 ** 17 - 1;
/** Two a channel: for an OOTX bit of 0, and of 1. */
const POLYNOMIALS = [
  0x1d258, 0x17e04, 0x1ff6b, 0x13f67, 0x1b9ee, 0x198d1, 0x178c7, 0x18a55, 0x15777, 0x1d911, 0x15769, 0x1991f, 0x12bd0,
  0x1cf73, 0x1365d, 0x197f5, 0x194a0, 0x1b279, 0x13a34, 0x1ae41, 0x180d4, 0x17891, 0x12e64, 0x17c72, 0x19c6d, 0x13f32,
  0x1ae14, 0x14e76, 0x13c97, 0x130cb, 0x13750, 0x1cb8d,
];
/** The deck names a polynomial by stepping from the pulse before, which must be at least this many bits away. */
const LEAST_STEPS = 8;
/** Even so, it fails about this often on real light. */
const MISSED_POLYNOMIAL_SHARE = 0.2;

/** The shift register's state after each number of steps. */
function beamWords(polynomial: number): Uint32Array {
  const words = new Uint32Array(STATE_COUNT);
  let state = 1;
  for (let step = 0; step < STATE_COUNT; step++) {
    words[step] = state;
    let parity = state & polynomial;
    for (let shift = 16; shift > 0; shift >>= 1) parity ^= parity >>> shift;
    state = ((state << 1) | (parity & 1)) & STATE_COUNT;
  }
  return words;
}

function frameBytes(words: number[]): Uint8Array {
  const bytes = new Uint8Array(FRAME_BYTES);
  for (let i = 0; i < FRAME_BYTES; i++) bytes[i] = words[Math.floor(i / 3)] >>> (8 * (i % 3));
  return bytes;
}

/** Real pulses measured 36 us at 0.5 m and 3.8 us at 6.2 m. */
const widthTicks = ({ range }: Hit): number => Math.round(DECK_HZ * Math.min(20e-6 / range, 60e-6));

/**
 * As on the real deck, a sweep's first pulse has no polynomial, and only the first that has one carries the offset.
 * A sweep in which none has one, such as a hit on a single diode, cannot be placed.
 */
function frameMaker(scene: Scene, startTick: number): (turn: Turn) => DeckFrame[] {
  const random = new Random(scene.seed ^ 0x6465);
  const bits = scene.stations.map(ootxBits);
  const tables: Uint32Array[] = [];
  return ({ station, start, count, sweeps }) => {
    const polynomial = 2 * (scene.stations[station].mode - FIRST_CHANNEL_MODE) + bits[station](count);
    tables[polynomial] ??= beamWords(POLYNOMIALS[polynomial]);
    return sweeps.flatMap(({ hits }) => {
      let previousSteps = Infinity;
      let placed = false;
      return hits.map((hit, index) => {
        const steps = Math.round((hit.time - start) * BEAM_BITS_PER_SECOND);
        const missed = (placed || index < hits.length - 1) && random.uniform() < MISSED_POLYNOMIAL_SHARE;
        const named = steps - previousSteps >= LEAST_STEPS && !missed;
        const head = hit.sensor | ((named ? polynomial : UNKNOWN_POLYNOMIAL) << 2) | (widthTicks(hit) << 8);
        const offset = named && !placed ? steps : 0;
        const word = tables[polynomial][(steps + STATE_COUNT) % STATE_COUNT];
        previousSteps = steps;
        placed ||= named;
        return { time: hit.time, bytes: frameBytes([head, offset, word, Math.round(hit.time * DECK_HZ) + startTick]) };
      });
    });
  };
}

/** In time order, with the deck's frame of twelve 0xFF bytes twice a second. `startTick` is at 24 MHz. */
export function simulateDeck(
  scene: Scene,
  { seconds = Infinity, startTick = 0 }: DeckOptions = {},
): Generator<DeckFrame> {
  if (scene.stations[0].version !== 2 || scene.rig.sensors.length > DECK_DIODES) {
    throw new InputError(
      `the Lighthouse deck takes version 2 light on at most ${DECK_DIODES} diodes. Choose version 2 and a rig that small.`,
    );
  }
  const framesOf = frameMaker(scene, startTick);
  let syncTime = 0;
  const batchOf = (turn: Turn): { from: number; items: DeckFrame[] } => {
    const items = framesOf(turn);
    if (turn.start + 1 / 50 >= syncTime) {
      items.push({ time: syncTime, bytes: new Uint8Array(FRAME_BYTES).fill(0xff) });
      syncTime += SYNC_FRAME_SECONDS;
    }
    return { from: turn.start, items };
  };
  return inOrder(turns(scene, seconds), batchOf, (frame) => frame.time);
}

export function deckBytes(scene: Scene, options: DeckOptions & { seconds: number }): Uint8Array {
  return Buffer.concat(Array.from(simulateDeck(scene, options), (frame) => frame.bytes));
}
