import type { Readable } from 'node:stream';
import { InputError } from '../../errors.js';

/** A tracker's line, Espruino's banner, or what it says when its console comes back to USB. */
const SIGNS = /\$P\d+ \w+|espruino\.com|<- Serial1/;
const LONGEST_SIGN = 16;
/** A tracker reports every second, and a board that was just plugged in starts within two. */
const LISTENING_MILLISECONDS = 2500;

/** Espruino has the USB id of any serial device built on ST's examples, so one that was found by that id must speak first. */
export function recogniseEspruino(stream: Readable, name: string): Promise<void> {
  return new Promise((resolve, reject) => {
    let heard = '';
    const listen = (bytes: Buffer): void => {
      heard = heard.slice(-LONGEST_SIGN) + bytes.toString('latin1');
      if (!SIGNS.test(heard)) return;
      clearTimeout(timer);
      stream.off('data', listen);
      resolve();
    };
    const timer = setTimeout(() => {
      stream.off('data', listen);
      reject(
        new InputError(
          `${name} has not shown that it is an Espruino, and other devices have the same USB id, so nothing was sent to it. If it is your board, plug it in again, or name it with --port ${name}.`,
        ),
      );
    }, LISTENING_MILLISECONDS);
    stream.on('data', listen);
  });
}
