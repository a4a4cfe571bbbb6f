import { describe, expect, test } from 'vitest';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { LIMITS } from '../faults.js';
import { Ts4231 } from '../parts/ts4231.js';
import { forThisTest, lacksPico } from '../support.js';
import { Trial } from '../trial.js';

const scene = makeScene({ distortion: false });
const powerUp = (firmware, options) => forThisTest(new Trial({ firmware, ...options }));

/** Over the next half second: a pose for nearly every sweep, and each near the truth. */
function expectTracking(trial, rate = 120) {
  const start = trial.next('pose').arrived;
  const poses = trial.run(0.5).said('pose', start);
  expect(poses.length).toBeGreaterThanOrEqual(0.9 * (rate / 2));
  expect(Math.max(...poses.map((pose) => trial.errorOf(pose)))).toBeLessThan(LIMITS.errorMetres);
}

describe.skipIf(lacksPico())('on the real interpreter', () => {
  test('comparators that are high during light are tracked, on the other pins', () => {
    expectTracking(
      powerUp({ frontEnd: 'comparator', polarity: 'high', pins: ['B10', 'A3', 'B3', 'A5'] })
        .simulate(scene)
        .runTo(2),
    );
  });

  test.each([17000, 47000])('an RC oscillator at %i Hz loses no sweep', (lsiHertz) => {
    expectTracking(powerUp({}, { lsiHertz }).simulate(scene).runTo(2.5));
  });

  test('TS4231s are configured at power-up, and again after reset()', () => {
    const trial = powerUp({ frontEnd: 'ts4231' }).simulate(scene);
    trial.runUntil(() => trial.frontEnds.every(({ state }) => state === 'watching'));
    expectTracking(trial.run(0.2));
    trial.type('reset()');
    expectTracking(trial.run(0.3));
    expect(trial.said('note')).toEqual([]);
  });

  test('a TS4231 that first sees light much later is configured then', () => {
    const hiddenSeconds = 8;
    const trial = powerUp({ frontEnd: 'ts4231' });
    trial.simulate({ ...scene, hidden: (t, sensor) => sensor === 2 && t < hiddenSeconds }).runTo(hiddenSeconds);
    expect(trial.frontEnds.map(({ state }) => state)).toEqual(['watching', 'watching', 'dark', 'watching']);
    expectTracking(trial.run(1));
    expect(trial.said('pose').at(-1).pose.hits).toBe(8);
  });

  test('a TS4231 whose D line is on the wrong pin is reported', () => {
    const trial = powerUp({ frontEnd: 'ts4231' });
    trial.frontEnds[1] = new Ts4231(trial.wire('A1'), trial.wire('B5'));
    const { text } = trial.simulate(scene).next('note', 8);
    expect(text).toContain('A1');
  });

  test('a deck that loses power is reported, and booted again', () => {
    const trial = powerUp({ frontEnd: 'deck' }).simulate(makeScene({ version: 2, distortion: false }));
    expectTracking(trial.runTo(2), 100);
    trial.deck.state = 'off';
    expect(trial.next('note', 5).text).toContain('deck is silent');
    trial.deck.state = 'disabled';
    expectTracking(trial, 100);
  });
});
