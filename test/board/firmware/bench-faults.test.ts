// What a first bench would meet, on the real interpreter.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { buildFirmware } from '../../../host/board/flash/script.js';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { HERTZ } from '../chip/clock.js';
import { Pico } from '../pico.js';
import { forThisTest, lacksPico } from '../support.js';
import { Trial } from '../trial.js';

const RELEASED = readFileSync(new URL('../../released/5456517/upload.txt', import.meta.url), 'latin1');

function tracking(firmware = {}) {
  const trial = forThisTest(new Trial({ firmware }));
  return trial.simulate(makeScene({ version: trial.deck ? 2 : 1, distortion: false }));
}

const complaints = (pico) => pico.lines.map(({ text }) => text).filter((text) => /Uncaught|error/.test(text));

describe.skipIf(lacksPico())('on the bench', () => {
  test.each([{}, { frontEnd: 'deck' }])('stop() and start() work again and again, within a line: %j', (firmware) => {
    const trial = tracking(firmware).startUp();
    trial.evaluate('(t=require("pharos"),0)');
    for (let round = 1; round <= 3; round++) {
      expect(trial.evaluate(`(t.stop(),this["kept${round}"]=new Array(9).fill("a"),0)`)).toBe(0);
      const first = trial.lines.length;
      trial.type(`t.start();print("went on")`);
      trial.runUntil(() => trial.lines.slice(first).some(({ text }) => text.includes('went on')));
      expect(trial.errorOf(trial.next('pose'))).toBeLessThan(0.05);
    }
    expect(complaints(trial)).toEqual([]);
  });

  test.each([
    ['from power-up, banner and all', 0],
    ['from the middle of a line', 1.5],
  ])("tracking survives a terminal's echo %s, and the REPL comes back", (_, seconds) => {
    const trial = tracking().runTo(seconds);
    if (seconds > 0) while (trial.partialLine === '') trial.run(0.0005);
    trial.usb.echoing = true;
    const from = trial.runTo(2.5).seconds;
    expect(trial.run(0.5).said('pose', from).length).toBeGreaterThanOrEqual(59);
    trial.usb.echoing = false;
    expect(trial.run(0.01).evaluate('6*7')).toBe(42);
  });

  test("the guard against echo leaves the user's errors as they were", () => {
    const trial = tracking().startUp().send('missing()\n');
    expect(complaints(trial)).toEqual([expect.stringMatching(/Uncaught ReferenceError: "missing" is not defined/)]);
    trial.send('process.on("uncaughtException",function(e){caught=""+e});absent()\n');
    expect([complaints(trial).length, trial.evaluate('caught.includes("absent")')]).toEqual([1, true]);
  });

  test('a Ctrl-C at a port that nobody reads does not end the tracking', () => {
    const trial = tracking().runTo(1.5);
    trial.usb.reading = false;
    trial.run(0.05).usb.write('\x03');
    trial.run(0.7).usb.reading = true;
    expect(trial.errorOf(trial.run(0.2).next('pose'))).toBeLessThan(0.01);
  });

  test.each([
    ['this firmware', () => tracking().startUp()],
    ['the first release', () => forThisTest(new Pico()).startUp().send(`echo(0);\n${RELEASED}`).run(0.2)],
  ])('an upload over %s prints no error', (_, running) => {
    const pico = running().send(`echo(0);\n${buildFirmware().script}`);
    pico.runUntil(() => pico.lines.filter(({ text }) => text.includes('$P1 setup')).length === 2);
    expect(complaints(pico)).toEqual([]);
  });

  test("a TS4231's handshake takes one to three microseconds a step", () => {
    const trial = tracking({ frontEnd: 'ts4231' });
    const [chip] = trial.frontEnds;
    const steps = [];
    let last = 0;
    for (const wire of [chip.envelope, chip.data])
      wire.listen(() => {
        if (chip.state === 'writing' && chip.bits.length > 0) steps.push((1e6 * (trial.clock.now - last)) / HERTZ);
        last = trial.clock.now;
      });
    trial.runUntil(() => chip.state === 'watching');
    expect(steps.length).toBeGreaterThan(30);
    expect(Math.min(...steps)).toBeGreaterThanOrEqual(1);
    // A bit that equals the one before makes no edge, so two steps lie between these.
    expect(Math.max(...steps)).toBeLessThan(6);
  });
});
