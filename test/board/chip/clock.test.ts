import { expect, test } from 'vitest';
import { Clock } from './clock.js';

test('alarms ring in order, each at its own time, unless cancelled or moved', () => {
  const clock = new Clock();
  const rung = [];
  const [a, b, c, d] = ['a', 'b', 'c', 'd'].map((name) => clock.alarm(() => rung.push([name, clock.now])));
  a.at(30);
  b.at(10);
  c.at(5);
  c.cancel();
  d.at(20);
  d.at(200);
  clock.advance(100);
  expect(rung).toEqual([
    ['b', 10],
    ['a', 30],
  ]);
  expect(clock.now).toBe(100);
});

test('a process waits for the cycles that it yields', () => {
  const clock = new Clock();
  const times = [];
  function* process() {
    for (const cycles of [7, 0, 3]) {
      yield cycles;
      times.push(clock.now);
    }
  }
  clock.start(process());
  clock.advance(50);
  expect(times).toEqual([7, 7, 10]);
});
