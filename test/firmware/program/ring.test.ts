import { expect, it } from 'vitest';
import { Ring } from '../../../firmware/program/ring.js';

function write(ring, words) {
  for (const word of words) {
    ring.words[ring.end] = word;
    ring.end = (ring.end + 1) % ring.words.length;
  }
}

function drain(ring) {
  const words = [];
  while (!ring.isEmpty()) words.push(ring.take());
  return words;
}

const run = (length, first = 0) => Array.from({ length }, (_, i) => first + i);

it('gives every word in order, lap after lap', () => {
  const ring = new Ring(8);
  for (let lap = 0; lap < 5; lap++) {
    write(ring, run(7, lap * 7));
    expect(ring.skipOverrun()).toBe(0);
    expect(drain(ring)).toEqual(run(7, lap * 7));
  }
});

it.each([8, 11, 16, 29])('sees that %i words have lapped it, even equal ones, and then goes on', (count) => {
  const ring = new Ring(8);
  write(ring, Array(count).fill(255));
  expect(ring.skipOverrun()).toBe(8 + (count % 8));
  expect(drain(ring)).toEqual([]);
  write(ring, [1, 2]);
  expect(ring.skipOverrun()).toBe(0);
  expect(drain(ring)).toEqual([1, 2]);
});
