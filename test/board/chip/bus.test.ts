import { expect, test } from 'vitest';
import { Bus } from './bus.js';
import { Peripheral } from './peripheral.js';

const ADDRESS = 0x40001000;

function attached() {
  const [bus, peripheral] = [new Bus(), new Peripheral()];
  bus.attach(ADDRESS, peripheral);
  return { bus, peripheral };
}

test('bytes and half-words go to their own lanes', () => {
  const { bus } = attached();
  bus.write(ADDRESS, 0x81223344);
  bus.write(ADDRESS + 1, 0xaa, 1);
  expect([bus.read(ADDRESS), bus.read(ADDRESS + 2, 2)]).toEqual([0x8122aa44, 0x8122]);
});

test('a word of the bit-band region is one bit', () => {
  const { bus } = attached();
  const alias = 0x42000000 + 32 * 0x1004 + 4 * 5;
  bus.write(ADDRESS + 4, 1);
  bus.write(alias, 1);
  expect([bus.read(ADDRESS + 4), bus.read(alias), bus.read(alias + 4)]).toEqual([0b100001, 1, 0]);
});

test('a peripheral with no clock reads as zero and loses writes', () => {
  const { bus, peripheral } = attached();
  bus.write(ADDRESS, 1);
  peripheral.setClocked(false);
  bus.write(ADDRESS, 2);
  expect(bus.read(ADDRESS)).toBe(0);
  peripheral.setClocked(true);
  expect(bus.read(ADDRESS)).toBe(1);
});
