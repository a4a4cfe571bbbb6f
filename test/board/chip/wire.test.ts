import { expect, test } from 'vitest';
import { STRENGTH, Wire } from './wire.js';

test('the strongest driver wins, and a floating wire keeps its level', () => {
  const wire = new Wire();
  const edges = [];
  wire.listen((level) => edges.push(level));
  wire.drive('pull', 1, STRENGTH.PULL);
  wire.drive('pin', 0);
  wire.release('pin');
  wire.release('pull');
  expect(edges).toEqual([1, 0, 1]);
});

test('a jumper carries a level both ways', () => {
  const [a, b] = [new Wire(), new Wire()];
  a.drive('pull', 1, STRENGTH.PULL);
  a.join(b);
  expect(b.level).toBe(1);
  b.drive('pin', 0);
  expect(a.level).toBe(0);
});
