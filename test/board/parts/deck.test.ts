import { expect, test } from 'vitest';
import { Clock, HERTZ } from '../chip/clock.js';
import { BREAK, receiveFrames, sendFrame } from '../chip/io/serial-line.js';
import { Wire } from '../chip/wire.js';
import { COMMAND, DECK_BAUD, Deck } from './deck.js';

/** What the deck sends of three bytes, after these commands at this rate. */
function heardAfter(commands, baud) {
  const [clock, rx, tx, heard] = [new Clock(), new Wire(), new Wire(), []];
  const deck = new Deck(clock, { rx, tx });
  receiveFrames(
    clock,
    tx,
    () => HERTZ / DECK_BAUD,
    ({ byte }) => heard.push(byte),
  );
  for (const byte of commands) {
    clock.start(sendFrame((level) => rx.drive('pin', level), byte, HERTZ / baud));
    clock.advance(HERTZ / 1000);
  }
  deck.play([{ time: 0.5, bytes: [1, 0, 255] }]);
  clock.advance(HERTZ);
  return heard;
}

test.each([113_200, 115_200])('it boots at %i baud, and then talks', (baud) => {
  expect(heardAfter([BREAK, COMMAND.ENABLE, COMMAND.BOOT], baud)).toEqual([1, 0, 255]);
});

test.each([
  ['no command', [], 113_200],
  ['its UART still disabled', [COMMAND.BOOT], 113_200],
  ['a break for the boot command', [COMMAND.ENABLE, BREAK], 113_200],
  ['the commands at its later rate', [COMMAND.ENABLE, COMMAND.BOOT], DECK_BAUD],
])('it is silent with %s', (_, commands, baud) => {
  expect(heardAfter(commands, baud)).toEqual([]);
});
