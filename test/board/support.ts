import { onTestFinished } from 'vitest';
import { lacksPicoImage } from '../support/needs.js';
import { lacksEmulator } from './chip/core.js';
import { Pico } from './pico.js';

export const lacksPico = () => lacksEmulator() || lacksPicoImage();

/** A Pico that lasts for one test. */
export function powerUp(options) {
  const pico = new Pico(options);
  onTestFinished(() => pico.close());
  return pico;
}
