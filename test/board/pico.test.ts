// The emulator against the interpreter alone, with nothing of Pharos on it.
import { describe, expect, test } from 'vitest';
import { Comparator, chatter, shine } from './parts/light.js';
import { Pico } from './pico.js';
import { forThisTest, lacksPico } from './support.js';

const powerUp = (options) => forThisTest(new Pico(options));

describe.skipIf(lacksPico())('Espruino on the emulated Pico', () => {
  test('keeps saved code over a power cycle, and nothing else', () => {
    const first = powerUp().startUp();
    first.evaluate('lost=1,require("Storage").write(".bootcde","kept=42")');
    expect(powerUp({ storage: first.storage }).startUp().evaluate('[kept,typeof lost]')).toEqual([42, 'undefined']);
  });

  test('computes the same however it is interrupted', () => {
    const pico = powerUp().startUp();
    const results = pico.evaluate('new Array(300).fill(0.7).map(function(x){return Math.tan(x)})');
    expect(new Set(results).size).toBe(1);
    expect(results[0]).toBeCloseTo(Math.tan(0.7), 3);
  });

  test('times edges with setWatch', () => {
    const pico = powerUp()
      .startUp()
      .run(2)
      .send('times=[];setWatch(function(e){times.push(e.time)},A5,{repeat:true})\n');
    const sensor = new Comparator(pico.wire('A5'), 1);
    shine(pico.clock, [sensor], chatter(0, 100, 0.02));
    const times = pico.run(0.1).evaluate('times');
    expect(times.map((time) => Math.round(1e4 * (time - times[0])))).toEqual([0, 50, 100, 150]);
  });

  test('moves its console when the computer stops reading or is unplugged, and comes back', () => {
    const pico = powerUp()
      .startUp()
      .send('seen={};setInterval(function(){seen[E.getConsole()]=1;USB.write(".")},100)\n');
    const consoles = () => pico.run(0.2).evaluate('Object.keys(seen),seen={}');
    pico.usb.reading = false;
    pico.run(2.5).usb.reading = true;
    expect(consoles()).toContain('Serial1');
    expect(consoles()).toEqual(['USB']);
    pico.usb.unplug();
    pico.run(0.5).usb.plug();
    pico.runUntil(() => pico.usb.configured);
    expect(consoles()).toContain('Serial1');
  });

  test('counts the same work whether idle time is skipped, spun through or slept through', () => {
    const workASecond = ({ skipSeconds, sleeping }) => {
      const pico = powerUp({ skipSeconds }).startUp();
      pico.send('setInterval(function(){for(var i=0;i<100;i++);},50)\n');
      if (sleeping) pico.usb.unplug();
      const before = pico.run(0.075).meter.work;
      return pico.run(0.5).meter.work - before;
    };
    const slept = workASecond({ sleeping: true });
    for (const skipSeconds of [0, 0.0005]) expect(workASecond({ skipSeconds }) / slept).toBeCloseTo(1, 1);
  });
});
