import { describe, expect, test } from 'vitest';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { FAULTS, LIMITS, suffer } from '../faults.js';
import { forThisTest, lacksPico } from '../support.js';
import { Trial } from '../trial.js';

// The rates and the recovery that it is held to are for one instruction a cycle.
describe.skipIf(lacksPico()).each([
  ['timer capture', { engine: 'js' }, 15, LIMITS.errorMetres],
  ['setWatch', { board: 'generic' }, 5, LIMITS.coarseErrorMetres],
])('the interpreted engine with %s', (_, firmware, rate, error) => {
  test.each([1, 2])('tracks under %i stations, and never overflows the event queue', (stationCount) => {
    const scene = makeScene({ stationCount, distortion: false });
    const trial = forThisTest(new Trial({ firmware, ideal: true }))
      .simulate(scene)
      .runTo(4);
    const poses = trial.said('pose', 2.5);
    expect(poses.length).toBeGreaterThanOrEqual(1.5 * rate);
    expect(trial.evaluate('E.getErrorFlags()')).toEqual([]);
    expect(trial.said('status').at(-1).status.state).toBe('fix');
    expect(trial.parser.losses.damagedLines).toBe(0);
    if (stationCount === 1) expect(Math.max(...poses.map((pose) => trial.errorOf(pose)))).toBeLessThan(error);
  });

  test('answers at its console, and keeps half of that rate, at estimated cycles', () => {
    const trial = forThisTest(new Trial({ firmware }))
      .simulate(makeScene({ distortion: false }))
      .runTo(5.5);
    expect(trial.said('pose', 2.5).length).toBeGreaterThanOrEqual((3 * rate) / 2);
    expect(trial.evaluate('E.getErrorFlags()')).toEqual([]);
  });

  test.each(['a pin chatters at 200 kHz', 'a capture ring overruns', 'Storage is compacted'])(
    'counts its loss and recovers when %s',
    (fault) => {
      const outcome = suffer(FAULTS[fault], firmware, 'still', { ideal: true });
      expect(outcome).toMatchObject({ replAnswers: true });
      expect(outcome.counted).toBeGreaterThan(0);
      expect(outcome.recoverySeconds).toBeLessThanOrEqual(LIMITS.recoverySeconds);
      expect(outcome.worstError).toBeLessThan(error);
    },
  );
});
