import { describe, expect, test } from 'vitest';
import { Random } from '../../../../host/math/random.js';
import { beamWord } from '../../../../host/simulate/lighthouse/beam-words.js';
import { codedHits, edgesOfHits } from '../../../../host/simulate/lighthouse/lines.js';
import { makeScene } from '../../../../host/simulate/lighthouse/scene.js';
import {
  CODE_LENGTH,
  PositionFinder,
  polynomials,
  stateAt,
  syndrome,
} from '../../../../shared/lighthouse/v2/coded/beam-code.js';
import {
  CODE_DOUBTED,
  CODE_GARBLED,
  CODE_SHARED,
  CODE_STATION,
} from '../../../../shared/lighthouse/v2/coded/data-line.js';
import { lacksData } from '../../../support/needs.js';
import { CAPTURES, capturedEdges, compare, readCodes, referenceHits, withNoise } from './captures.js';

const hitsOf = (seconds, options) =>
  [...codedHits(makeScene({ version: 2, ...options }), seconds)].filter(({ sensor }) => sensor === 2);
const outcomesOf = (hits) => readCodes(edgesOfHits(hits)).map(({ outcome }) => outcome);

test('a jump to any bit, and the search back, agree with stepping the register', () => {
  const random = new Random(1);
  const finder = new PositionFinder();
  for (const [code, polynomial] of polynomials().entries()) {
    for (const position of [0, 127, 128, CODE_LENGTH - 32, random.integer(CODE_LENGTH - 32)]) {
      let bits = 0;
      for (let bit = 0; bit < 31; bit++) bits |= (beamWord(code, position + bit) & 1) << bit;
      const state = stateAt(position, polynomial);
      expect(syndrome(bits, polynomial) & 0x7fffffff).toBe(state);
      expect(finder.find(state, polynomial)).toBe(position);
    }
  }
});

test('every channel is told, with its OOTX bit', () => {
  const all = hitsOf(0.5, { stationCount: 16 });
  for (let channel = 0; channel < 16; channel++) {
    const hits = all.filter(({ code }) => code >> 1 === channel);
    const { read, wrong } = compare(readCodes(edgesOfHits(hits)), hits);
    expect([channel, wrong, read >= hits.length - 4]).toEqual([channel, 0, true]);
  }
});

test('one sweep alone is never believed, however well it repeats', () => {
  const outcomes = outcomesOf(hitsOf(1).filter((_, at) => at % 2 === 0));
  expect(new Set(outcomes)).toEqual(new Set([CODE_GARBLED, CODE_DOUBTED]));
});

test("a code that repeats at another channel's period is never believed", () => {
  const outcomes = outcomesOf(hitsOf(1).map((hit) => ({ ...hit, code: hit.code + 2 })));
  expect(Math.max(...outcomes)).toBeLessThan(CODE_STATION);
});

test('neither of two stations on one channel is believed', () => {
  const hits = hitsOf(1);
  const later = hits.map((hit) => ({ ...hit, time: hit.time + 0.003, turnStart: hit.turnStart + 0.003 }));
  const outcomes = outcomesOf([...hits, ...later].sort((a, b) => a.time - b.time));
  expect(new Set(outcomes.slice(12))).toEqual(new Set([CODE_SHARED]));
});

describe.skipIf(lacksData())('real captures', () => {
  test.each(CAPTURES)('%s gives the bits and starts of the reference', (name) => {
    const [edges, hits] = [capturedEdges(name), referenceHits(name)];
    for (const ppm of [0, -100, 100]) {
      const { lockedAt, locked, read, wrong, lags } = compare(readCodes(edges, { delay: 1.7e-8, ppm }), hits);
      expect(lockedAt).toBeLessThan(0.15);
      expect(read / locked).toBeGreaterThanOrEqual(name === 'about_6m2' ? 0.96 : 0.995);
      if (ppm !== 0) continue;
      expect(wrong).toBe(0);
      expect(Math.hypot(...lags) / Math.sqrt(lags.length)).toBeLessThan(30e-9);
    }
  });

  test('noise in place of the code gives no station', () => {
    const pulses = CAPTURES.flatMap((name) => readCodes(withNoise(capturedEdges(name), new Random(2))));
    expect(pulses.filter(({ outcome }) => outcome === CODE_GARBLED).length).toBeGreaterThan(590);
    expect(pulses.filter(({ code }) => code !== undefined)).toEqual([]);
  });
});
