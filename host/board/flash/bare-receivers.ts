// What version 2 light on bare TS4231s asks of a plan.
import { CLOCK_PIN, FIRST_LINE_PIN } from '../../../firmware/program/coded/sampling.js';
import { InputError } from '../../errors.js';
import type { FirmwareOptions } from './options.js';

export const SAMPLED_PINS = [`B${FIRST_LINE_PIN}`, `B${FIRST_LINE_PIN + 1}`];
export const SAMPLE_CLOCK_PIN = `B${CLOCK_PIN}`;

export function checkVersion({ lighthouse, frontEnd, engine }: FirmwareOptions): void {
  if (lighthouse !== 1 && lighthouse !== 2)
    throw new InputError('Lighthouse stations are of version 1 or 2. Give --lighthouse 1 or --lighthouse 2.');
  if (lighthouse === 1 && frontEnd === 'deck')
    throw new InputError('the deck is read for version 2 only. Leave --lighthouse out.');
  if (lighthouse === 1 || frontEnd === 'deck') return;
  if (frontEnd !== 'ts4231')
    throw new InputError(
      `version 2 light needs a receiver with a data line, and the ${frontEnd} front end has none. Give --front-end ts4231, or --rig lighthouse-deck.`,
    );
  if (engine === 'js')
    throw new InputError('the interpreted engine cannot read the code of version 2. Use a Pico and --engine native.');
}

export function checkSampledPins(dataPins: readonly string[]): void {
  if (dataPins.includes(SAMPLE_CLOCK_PIN))
    throw new InputError(`${SAMPLE_CLOCK_PIN} puts out the clock that samples a D line. Give that line another pin.`);
  if (!SAMPLED_PINS.some((pin) => dataPins.includes(pin)))
    throw new InputError(
      `version 2 light is read from the D lines on ${SAMPLED_PINS.join(' and ')}. Put one or both in --data-pins.`,
    );
}
