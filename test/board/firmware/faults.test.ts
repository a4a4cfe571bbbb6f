import { describe, expect, test } from 'vitest';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { DMA_SxCR } from '../chip/io/dma.js';
import { FAULTS, LIMITS, suffer } from '../faults.js';
import { forThisTest, lacksPico } from '../support.js';
import { Trial } from '../trial.js';

describe.skipIf(lacksPico())('the native engine on the real interpreter', () => {
  test.each(Object.keys(FAULTS))('survives when %s', (name) => {
    const { loses = false, restarts = false } = FAULTS[name];
    const outcome = suffer(FAULTS[name], {}, 'waved');
    expect(outcome).toMatchObject({ replAnswers: true, state: 'fix', restarted: restarts });
    expect(outcome.recoverySeconds).toBeLessThanOrEqual(LIMITS.recoverySeconds);
    expect(outcome.worstError).toBeLessThan(LIMITS.errorMetres);
    expect(outcome.counted > 0).toBe(loses);
    if (!loses && !restarts) expect(outcome.longestGapSeconds).toBeLessThan(0.01);
  });

  test('leaves no DMA stream writing after a reset that does not start it again', () => {
    const trial = forThisTest(new Trial()).simulate(makeScene()).startUp();
    const running = () =>
      [0, 1, 2, 3, 4, 5, 6, 7].filter((stream) => trial.chip.peripherals.dma.control(stream) & DMA_SxCR.EN);
    trial.next('pose');
    expect(running()).toEqual([1, 5, 6, 7]);
    trial.type('require("Storage").erase(".boot1");reset()');
    trial.run(0.3).evaluate('(filled=new Uint8Array(50000)).length');
    expect([running(), trial.run(0.1).evaluate('E.sum(filled)')]).toEqual([[], 0]);
  });

  test('tracks with no USB from power-up, and gives fresh poses when it is plugged in', () => {
    const trial = forThisTest(new Trial({ plugged: false })).simulate(makeScene({ distortion: false }));
    trial.run(3).usb.plug();
    const first = trial.next('pose');
    expect(first.arrived - first.instant).toBeLessThan(LIMITS.recoverySeconds);
    expect(trial.run(0.5).said('pose', first.arrived).length).toBeGreaterThan(55);
  });

  test('takes no more memory as it runs', () => {
    const trial = forThisTest(new Trial()).simulate(makeScene({ motion: 'waved' }));
    const [early, late] = [2, 5].map((seconds) => trial.runTo(seconds).usedBytes());
    expect(late).toBeLessThanOrEqual(early + LIMITS.memoryJitterBytes);
  });
});
