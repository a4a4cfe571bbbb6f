// Which pins can do what, and the checks of a user's choice.
import { DECK_RX_PIN, DECK_TX_PIN } from '../../../firmware/espruino/inputs/pins.js';
import { DIODE_COUNT } from '../../../firmware/program/layout.js';
import { InputError } from '../../errors.js';
import { quoted } from '../../formats/io/faults.js';

/** By channel of TIM2, the Pico's pins that reach it on alternate function 1. */
const CHANNEL_PINS = [['A0', 'A5'], ['A1', 'B3'], ['A2', 'B10'], ['A3']];
/** The Pico's pins, less B6 and B7, which become the console when USB is unplugged. */
const PICO_PINS = 'A0 A1 A2 A3 A4 A5 A6 A7 A8 A10 B1 B3 B4 B5 B8 B9 B10 B13 B14 B15'.split(' ');

export const DECK_PINS = `its TX goes to ${DECK_RX_PIN} and its RX to ${DECK_TX_PIN}`;

/** Pin names go into code on the board, so nothing else gets through. */
export function pinName(text: string, source: string): string {
  const name = text.trim().toUpperCase();
  if (/^[A-I](0|[1-9]\d?)$/.test(name)) return name;
  throw new InputError(`${source}: ${quoted(text)} is no pin. Use the names on the board, such as A0, B10 or D4.`);
}

export function pinNames(pins: readonly string[], flag: string): string[] {
  if (pins.length === DIODE_COUNT) return pins.map((pin) => pinName(pin, flag));
  throw new InputError(`${flag} has ${pins.length} pins. Give ${DIODE_COUNT}, one for each diode, as in A0,A1,A2,A3.`);
}

export function checkAllDifferent(pins: readonly string[]): void {
  const repeated = pins.find((pin, index) => pins.indexOf(pin) < index);
  if (repeated) throw new InputError(`${repeated} is named twice. Give each line a pin of its own.`);
}

function checkDistinct(names: readonly string[], key: (name: string) => unknown, complaint: string): void {
  names.forEach((name, index) => {
    const earlier = names.slice(0, index).find((other) => key(other) === key(name));
    if (earlier) throw new InputError(`${earlier} and ${name} ${complaint}.`);
  });
}

/** By diode, the channel of TIM2 that captures its pin. */
export function timerChannels(pins: readonly string[]): number[] {
  const valid = `Take one pin from each of these: ${CHANNEL_PINS.map((names) => names.join(' or ')).join('; ')}`;
  const channelOf = (pin: string): number => CHANNEL_PINS.findIndex((names) => names.includes(pin));
  const stray = pins.find((pin) => channelOf(pin) < 0);
  if (stray) throw new InputError(`the Pico's timer cannot capture ${stray}. ${valid}.`);
  checkDistinct(pins, channelOf, `share one channel of the Pico's timer. ${valid}`);
  return pins.map(channelOf);
}

export function checkFreeOnPico(pins: readonly string[], taken: readonly string[], job: string): void {
  const free = PICO_PINS.filter((pin) => !taken.includes(pin));
  const stray = pins.find((pin) => !free.includes(pin));
  if (stray)
    throw new InputError(`${quoted(stray)} is not free for ${job} on the Pico. Choose from ${free.join(', ')}.`);
}

/** An STM32 has one interrupt line for each pin number, whatever the port. Other chips have a single port. */
export function checkWatchable(pins: readonly string[]): void {
  checkDistinct(pins, (pin) => pin.slice(1), 'cannot both be watched. Choose pins whose numbers differ');
}
