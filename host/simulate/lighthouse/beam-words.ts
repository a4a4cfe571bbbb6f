// The shift register of a version 2 station, stepped plainly. The core gets the same bits another way.
import { CODE_LENGTH, polynomials } from '../../../shared/lighthouse/v2/coded/beam-code.js';

export const BEAM_BITS_PER_SECOND = 6e6;

const tables: Uint32Array[] = [];

function tableOf(polynomial: number): Uint32Array {
  const words = new Uint32Array(CODE_LENGTH);
  let state = 1;
  for (let step = 0; step < CODE_LENGTH; step++) {
    words[step] = state;
    let parity = state & polynomial;
    for (let shift = 16; shift > 0; shift >>= 1) parity ^= parity >>> shift;
    state = ((state << 1) | (parity & 1)) & CODE_LENGTH;
  }
  return words;
}

/** The register so many steps into a turn. Its lowest bit is sent. `code` is twice the channel, from 0, plus the OOTX bit. */
export function beamWord(code: number, steps: number): number {
  tables[code] ??= tableOf(polynomials()[code]);
  return tables[code][(steps + CODE_LENGTH) % CODE_LENGTH];
}
