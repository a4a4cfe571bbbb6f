// Version 2 light as Bitcraze's Lighthouse deck reports it on its UART.
import { InputError } from '../../errors.js';
import { Random } from '../../math/random.js';
import { BEAM_BITS_PER_SECOND, beamWord } from './beam-words.js';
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
const DECK_DIODES = 4;
const FRAME_BYTES = 12;
const SYNC_FRAME_SECONDS = 0.5;
const UNKNOWN_POLYNOMIAL = 63;
/** The deck names a polynomial by stepping from the pulse before, which must be at least this many bits away. */
const LEAST_STEPS = 8;
/** Even so, it fails about this often on real light. */
const MISSED_POLYNOMIAL_SHARE = 0.2;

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
  return ({ station, start, count, sweeps }) => {
    const polynomial = 2 * (scene.stations[station].mode - FIRST_CHANNEL_MODE) + bits[station](count);
    return sweeps.flatMap(({ hits }) => {
      let previousSteps = Infinity;
      let placed = false;
      return hits.map((hit, index) => {
        const steps = Math.round((hit.time - start) * BEAM_BITS_PER_SECOND);
        const missed = (placed || index < hits.length - 1) && random.uniform() < MISSED_POLYNOMIAL_SHARE;
        const named = steps - previousSteps >= LEAST_STEPS && !missed;
        const head = hit.sensor | ((named ? polynomial : UNKNOWN_POLYNOMIAL) << 2) | (widthTicks(hit) << 8);
        const offset = named && !placed ? steps : 0;
        const word = beamWord(polynomial, steps);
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
