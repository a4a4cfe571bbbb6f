import { expect, onTestFinished } from 'vitest';
import { lacksPicoImage } from '../support/needs.js';
import { compare, TOLERANCE } from './agreement.js';
import { lacksEmulator } from './chip/core.js';

export const lacksPico = () => lacksEmulator() || lacksPicoImage();

/** Closes a board when the test ends. */
export function forThisTest(board) {
  onTestFinished(() => board.close());
  return board;
}

/** Between two times both have the same poses, and at least so many. */
export function expectAgreement(boardPoses, hostPoses, { atLeast, tolerance = TOLERANCE, ...times }) {
  const { paired, extra, missing, metres, radians } = compare(boardPoses, hostPoses, times);
  expect(paired).toBeGreaterThanOrEqual(atLeast);
  expect(extra).toBe(0);
  expect(missing).toBe(0);
  expect(metres, 'metres').toBeLessThan(tolerance.metres);
  expect(radians, 'radians').toBeLessThan(tolerance.radians);
}
