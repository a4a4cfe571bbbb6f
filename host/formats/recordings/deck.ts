import { DeckDecoder } from '../../../shared/lighthouse/v2/deck-decoder.js';
import { BUILT_IN_RIGS } from '../../model/built-in-rigs.js';
import type { LightSource } from '../../model/light-source.js';
import type { Input } from '../io/input.js';
import { checkFourDiodes } from './diode-map.js';

const FRAME_BYTES = 12;

/** Bytes 5 and 8 of a frame have seven zero bits, and a sync frame is all ones. Text in any encoding has neither. */
export function looksLikeDeckBytes({ head }: Input): boolean {
  const isFrame = (at: number): boolean =>
    (head[at + 5] < 2 && head[at + 8] < 2) || (head[at] & head[at + 5] & head[at + 8] & head[at + 11]) === 0xff;
  let frames = 0;
  for (let at = 0; at < head.length; at++) {
    if (!isFrame(at) || !isFrame(at + FRAME_BYTES)) continue;
    frames++;
    at += FRAME_BYTES - 1;
  }
  return frames * FRAME_BYTES * 2 > head.length;
}

export const openDeckBytes = (input: Input): LightSource => ({
  kind: 'deck',
  raw: true,
  rig: BUILT_IN_RIGS['lighthouse-deck'],
  async *decode({ rig, table, counters, sink }) {
    checkFourDiodes(input.name, rig);
    const decoder = new DeckDecoder(table, counters, sink);
    for await (const bytes of input.bytes()) {
      for (let at = 0; at < bytes.length; at++) decoder.onByte(bytes[at]);
      yield;
    }
    decoder.finish();
  },
});
