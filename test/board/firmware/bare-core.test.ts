// The committed cores on the emulated chip. These need no Pico image, so CI always runs them.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { COMMAND_ADDRESS, COMMAND_FRAMES, COMMAND_RAW } from '../../../firmware/program/layout.js';
import { makeScene, simulateDeck } from '../../../host/simulate/lighthouse/index.js';
import { deckFile, pulseFile, trackContent } from '../agreement.js';
import { BareCore } from '../bare-core.js';
import { HERTZ } from '../chip/clock.js';
import { lacksEmulator } from '../chip/core.js';
import { SRAM_BASE } from '../chip/memory-map.js';
import { cyclesOf, edgesOf, pulsesOf, shine } from '../parts/light.js';
import { DECK_HZ } from '../real-light.js';
import { expectAgreement, forThisTest } from '../support.js';

const DECK_WRAP_SECONDS = 2 ** 24 / DECK_HZ;

const posesOf = (core, origin = 0) =>
  core.messages.filter(({ kind }) => kind === 'pose').map(({ pose }) => ({ ...pose, t: pose.t - origin }));

/** Gives the time of the light's start on the core's clock. */
function shineOn(core, pulses) {
  shine(core.clock, core.frontEnds, edgesOf(pulses));
  return core.chip.peripherals.tim2.count() / HERTZ;
}

describe.skipIf(lacksEmulator())('the compiled core agrees with the host', () => {
  test.each([
    ['one station, through its calibration', { stationCount: 1 }, {}, 'latched'],
    ['two stations, on other pins', { stationCount: 2 }, { pins: ['A3', 'B10', 'A5', 'B3'] }, 'latched'],
    ['a chip that does not latch a shared request', { stationCount: 1, seed: 2 }, {}, 'level'],
  ])('with %s', async (_, options, firmware, shared) => {
    const scene = makeScene({ motion: 'waved', ...options });
    const stations = options.stationCount > 1 ? scene.stations : undefined;
    const pulses = pulsesOf(scene, 5);
    const core = forThisTest(new BareCore({ ...firmware, stations }));
    core.chip.peripherals.dma.shared = shared;
    const origin = shineOn(core, pulses);
    core.run(5);
    const poses = posesOf(core, origin);
    expectAgreement(poses, await trackContent(pulseFile(pulses), { stations }), { to: 4.9, atLeast: 400 });
    expect(poses.at(-1).flags).not.toContain('uncalibrated');
    expect(core.keptToItsMemory).toBe(true);
  });

  test.each([2, 4])('with the deck and %i stations', async (stationCount) => {
    const scene = makeScene({ version: 2, stationCount, motion: 'waved' });
    const options = { rig: scene.rig, stations: scene.stations };
    const frames = [...simulateDeck(scene, { seconds: 3 })];
    const core = forThisTest(new BareCore(options));
    core.deck.play(frames);
    core.run(3);
    const origin = DECK_WRAP_SECONDS * Math.floor(posesOf(core)[0].t / DECK_WRAP_SECONDS);
    const expected = await trackContent(deckFile(frames), options);
    expectAgreement(posesOf(core, origin), expected, { to: 2.9, atLeast: 400 });
    expect(core.keptToItsMemory).toBe(true);
  });
});

describe.skipIf(lacksEmulator())(
  'whatever its input, the compiled core stays in its memory and prints sound lines',
  () => {
    const word = fc.integer({ min: -(2 ** 31), max: 2 ** 31 - 1 });
    /** Between polls: time passes, a word in a ring is spoiled, and the console may move. */
    const step = fc.record({
      seconds: fc.oneof({ weight: 30, arbitrary: fc.constant(0.008) }, fc.constantFrom(0, 0.1, 1, 30)),
      spoiled: fc.option(fc.record({ ring: fc.nat(3), at: fc.nat(255), word })),
      console: fc.constantFrom('none', 'Serial1', 'USB', 'USB', 'USB'),
      frames: fc.boolean(),
      raw: fc.boolean(),
    });
    const steps = fc.array(step, { minLength: 40, maxLength: 80 });

    function holds(firmware, input, play) {
      let poses = 0;
      const property = fc.property(input, steps, (light, script) => {
        const core = new BareCore(firmware);
        try {
          play(core, light);
          for (const { seconds, spoiled, console, raw, frames } of script) {
            core.clock.advance(cyclesOf(seconds));
            const ring = spoiled && core.command(COMMAND_ADDRESS, core.deck ? 0 : spoiled.ring) - SRAM_BASE;
            if (spoiled) core.chip.core.sram.writeInt32LE(spoiled.word, ring + 4 * spoiled.at);
            core.command(COMMAND_RAW, Number(raw));
            core.command(COMMAND_FRAMES, Number(frames));
            core.wake(console);
          }
          expect(core.keptToItsMemory).toBe(true);
          expect(core.parser.losses.damagedLines).toBe(0);
          poses += posesOf(core).length;
        } finally {
          core.close();
        }
      });
      fc.assert(property, { seed: 1, numRuns: 25 });
      // Noise alone would never reach the tracker.
      expect(poses).toBeGreaterThan(100);
    }

    test('edges', () => {
      const light = pulsesOf(makeScene({ stationCount: 2, motion: 'waved' }), 0.7);
      const micros = (most) => fc.nat(most).map((count) => count * 1e-6);
      const stray = fc.record({
        time: micros(700_000),
        sensor: fc.nat(3),
        seconds: fc.oneof(micros(150), micros(20_000)),
      });
      const input = fc.record({
        lit: fc.boolean(),
        strays: fc.array(stray, { maxLength: 2000, size: 'max' }),
        few: fc.boolean(),
      });
      holds({}, input, (core, { lit, strays, few }) =>
        shineOn(core, [...(lit ? light : []), ...strays.slice(0, few ? 20 : undefined)]),
      );
    });

    test('deck bytes', () => {
      const light = [...simulateDeck(makeScene({ version: 2, stationCount: 6, motion: 'waved' }), { seconds: 0.7 })];
      const damage = fc.tuple(fc.nat(light.length - 1), fc.nat(11), fc.uint8Array({ maxLength: 2 }));
      const input = fc.tuple(
        fc.array(damage, { maxLength: 300, size: 'max' }),
        fc.uint8Array({ maxLength: 3000, size: 'max' }),
      );
      holds({ frontEnd: 'deck' }, input, (core, [damages, noise]) => {
        const frames = light.map(({ time, bytes }) => ({ time, bytes: [...bytes] }));
        for (const [frame, at, bytes] of damages) frames[frame].bytes.splice(at, 1, ...bytes);
        core.deck.play([{ time: 0, bytes: noise }, ...frames]);
      });
    });
  },
);
