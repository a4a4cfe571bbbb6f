import { describe, expect, test } from 'vitest';
import { lacksData } from '../../support/needs.js';
import { deckFile, pulseFile, trackContent } from '../agreement.js';
import { edgesOf } from '../parts/light.js';
import { HEADSET, realDeckFrames, realPulses } from '../real-light.js';
import { expectAgreement, forThisTest, lacksPico } from '../support.js';
import { Trial } from '../trial.js';

describe.skipIf(lacksPico() || lacksData())('real light on the real interpreter', () => {
  test('four diodes of a headset give the poses of `track`', async () => {
    const { rig, pulses } = await realPulses(HEADSET, 7);
    const trial = forThisTest(new Trial({ firmware: { rig } }));
    const poses = trial.startUp().play(edgesOf(pulses)).run(7).posesInLight();
    expectAgreement(poses, await trackContent(pulseFile(pulses), { rig }), { to: 6.9, atLeast: 380 });
    expect(poses.at(-1).flags).not.toContain('uncalibrated');
    // Reading ahead calibrates the earlier poses too, and the filter remembers those for some seconds.
    const readAhead = await trackContent(pulseFile(pulses), { rig, readAhead: true });
    expectAgreement(poses, readAhead, { from: 5, to: 6.9, atLeast: 110, tolerance: { metres: 1e-3, radians: 1e-3 } });
  });

  test.each([
    ['two_stations.bin', 4],
    ['line_30cm.bin', 4],
  ])("the deck's bytes in %s give the poses of `track`, and none is lost", async (file, seconds) => {
    const frames = realDeckFrames(`deck-uart/${file}`, seconds);
    const trial = forThisTest(new Trial({ firmware: { frontEnd: 'deck' } }));
    trial.runUntil(() => trial.deck.state === 'running');
    const poses = trial.startUp().play(frames).run(seconds).posesInLight();
    const expected = await trackContent(deckFile(frames), { rig: 'lighthouse-deck' });
    expectAgreement(poses, expected, { to: seconds - 0.1, atLeast: 250 });
    expect(trial.next('status').status).toMatchObject({ lost: 0, unsent: 0 });
  });
});
