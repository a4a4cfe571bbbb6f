import { expect, test } from 'vitest';
import { STRENGTH, Wire } from '../chip/wire.js';
import { RECOMMENDED_CONFIGURATION, Ts4231 } from './ts4231.js';

// A step is a wire and what the microcontroller does to it: 0, 1, or z to let go.
const UNLOCK = 'E0 E1 E0 E1 D0 D1 Ez Dz';
const [START, STOP] = ['E1 D1 D0 E0', 'D0 E1 D1 Ez Dz'];
const WATCH = 'E1 D1 E0 D0 Dz E1 Ez';
const write = (word) =>
  [START, ...[...word.toString(2).padStart(15, '0')].map((bit) => `D${bit} E1 E0`), STOP].join(' ');
const HANDSHAKE = `${UNLOCK} ${write(RECOMMENDED_CONFIGURATION)} ${WATCH}`;

function bench() {
  const wires = { E: new Wire(), D: new Wire() };
  const sensor = new Ts4231(wires.E, wires.D);
  const perform = (steps) => {
    for (const [name, level] of steps.split(' ')) {
      if (level === 'z') wires[name].release('pin');
      else wires[name].drive('pin', Number(level));
    }
  };
  /** E and D during a flash, and after it. */
  const flash = () =>
    [true, false].map((lit) => {
      sensor.light(lit);
      return `${wires.E.level}${wires.D.level}`;
    });
  return { wires, perform, flash };
}

test('before the handshake light shows on D, and after it on E', () => {
  const { perform, flash } = bench();
  expect(flash()).toEqual(['01', '00']);
  perform(HANDSHAKE);
  expect(flash()).toEqual(['01', '10']);
});

test('a handshake before any light does nothing', () => {
  const { perform, flash } = bench();
  perform(HANDSHAKE);
  expect(flash()).toEqual(['01', '00']);
});

test.each([
  ['the wrong word', `${UNLOCK} ${write(RECOMMENDED_CONFIGURATION ^ 1)} ${WATCH}`, '10'],
  ['no order to watch', `${UNLOCK} ${write(RECOMMENDED_CONFIGURATION)}`, '11'],
])('with %s it stays blind', (_, steps, levels) => {
  const { perform, flash } = bench();
  flash();
  perform(steps);
  expect(flash()).toEqual([levels, levels]);
});

test('a pull resistor spoils the handshake', () => {
  const { wires, perform, flash } = bench();
  wires.D.drive('resistor', 1, STRENGTH.PULL);
  flash();
  perform(HANDSHAKE);
  expect(flash()).toEqual(['11', '11']);
});

test('the word reads back, and a sensor that is watching takes the handshake again', () => {
  const { wires, perform, flash } = bench();
  flash();
  perform(`${HANDSHAKE} ${UNLOCK} ${START} D1 E1 Dz E0`);
  let word = 0;
  for (let bit = 0; bit < 14; bit++) {
    perform('E1');
    word = 2 * word + wires.D.level;
    perform('E0');
  }
  perform(`${STOP} ${WATCH}`);
  expect([word, flash()]).toEqual([RECOMMENDED_CONFIGURATION, ['01', '10']]);
});
