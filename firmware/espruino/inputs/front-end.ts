import { note } from '../console.js';
import { settings, TS4231_FILE } from '../settings.js';
import type { Play } from './ts4231.js';

type Tend = typeof import('./ts4231.js').tend;

/** Sets up the diodes' pins, calling `connect` whenever one has become an input. Returns what stops that. */
export function startFrontEnd(connect: (pin: string) => void, play: Play): (() => void) | undefined {
  const own = settings();
  const prepare = (pin: string): void => {
    // A mode set by name also keeps digitalRead from changing it.
    pinMode(new Pin(pin), own.mode);
    connect(pin);
  };
  own.pins.forEach(prepare);
  return own.dataPins && (require(TS4231_FILE).tend as Tend)(own.pins, own.dataPins, play, prepare, note);
}
