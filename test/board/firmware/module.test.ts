// What the firmware does for its user's own code, and what it checks at start-up.
import { describe, expect, test } from 'vitest';
import { CORE_FILE } from '../../../firmware/espruino/settings.js';
import { buildFirmware } from '../../../host/board/flash/script.js';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { INTERPRETER_OFFSET } from '../image.js';
import { forThisTest, lacksPico } from '../support.js';
import { storageWith, Trial } from '../trial.js';

const scene = makeScene({ distortion: false });
const powerUp = (options) => forThisTest(new Trial(options));

describe.skipIf(lacksPico())('require("pharos")', () => {
  test.each(['native', 'js'])(
    'with the %s engine gives the poses that are printed, and can stop printing',
    (engine) => {
      const trial = powerUp({ firmware: { engine } }).simulate(scene).startUp();
      trial.send('n=0;require("pharos").on("pose",function(p){n++;latest=p})\n').run(0.1).next('pose');
      const latest = trial.evaluate('latest');
      const printed = trial
        .run(0.1)
        .said('pose')
        .find(({ pose }) => Math.abs(pose.t - latest.t) < 1e-3).pose;
      for (const [index, value] of printed.pose.entries()) expect(latest.pose[index]).toBeCloseTo(value, 3);
      expect(latest.hits).toBe(printed.hits);

      const before = trial.evaluate('(require("pharos").serial(false),n)');
      const quietFrom = trial.run(0.05).seconds;
      expect(trial.run(1.1).evaluate('n') - before).toBeGreaterThanOrEqual(engine === 'js' ? 9 : 120);
      expect(trial.messages.filter(({ arrived }) => arrived > quietFrom)).toEqual([]);
      trial.type('require("pharos").serial(true)');
      expect(trial.errorOf(trial.next('pose'))).toBeLessThan(0.02);
    },
  );

  test("serves the user's saved code from power-up, with no computer", () => {
    const program = 'require("pharos").on("pose",function(p){LED1.write(p.pose[2]<-1)})';
    const storage = storageWith({}, `require("Storage").write(".bootcde",${JSON.stringify(program)})\n`);
    const trial = powerUp({ storage, plugged: false }).runTo(2);
    expect(trial.wire('B2').level).toBe(0);
    expect(trial.simulate(scene).run(0.5).wire('B2').level).toBe(1);
  });

  test('stop() gives its memory back, and start() tracks again', () => {
    const trial = powerUp().simulate(scene).startUp();
    const running = trial.usedBytes();
    expect(trial.send('require("pharos").stop()\n').usedBytes()).toBeLessThan(running / 2);
    const stoppedAt = trial.seconds;
    expect(trial.run(0.2).said('pose', stoppedAt)).toEqual([]);
    trial.type('require("pharos").start()');
    expect(trial.errorOf(trial.next('pose'))).toBeLessThan(0.01);
  });
});

describe.skipIf(lacksPico())('the check at start-up says in words what is wrong with', () => {
  function expectComplaint(trial, words) {
    expect(trial.simulate(scene).next('note').text).toMatch(words);
    expect(trial.run(0.3).said('pose')).toEqual([]);
    expect(trial.evaluate('6*7')).toBe(42);
  }

  test('another chip', () => {
    const STM32F411 = 0x10006431;
    expectComplaint(powerUp({ idcode: STM32F411 }), /chip/);
  });

  test('an old Espruino', () => {
    const trial = powerUp();
    const interpreter = trial.chip.core.flash.subarray(INTERPRETER_OFFSET);
    const versions = interpreter.toString('latin1').matchAll(/2v\d\d/g);
    for (const { index } of versions) interpreter.write('2v01', index);
    expectComplaint(trial, /2v01.*too old/);
  });

  test('a damaged core', () => {
    const storage = Buffer.from(storageWith({}));
    const { content } = buildFirmware().files.find(({ name }) => name === CORE_FILE);
    storage[storage.indexOf(content) + 1000] ^= 1;
    expectComplaint(powerUp({ storage }), /core is damaged/);
  });
});
