import { PROTOCOL_VERSION } from '../../shared/protocol/line-writer.js';

/** Undefined while there is no console, as in the first second after power-up. */
export const consolePort = (): EspruinoSerial | undefined =>
  (global as unknown as Record<string, EspruinoSerial>)[E.getConsole()];

/** Writes one line of the protocol. Unlike print, this leaves out the prompt and the terminal codes. */
export function say(fields: string): void {
  const text = 'P' + PROTOCOL_VERSION + ' ' + fields;
  const port = consolePort();
  if (port) port.write('$' + text + '*' + E.CRC32(text).toString(16) + '\r\n');
}

export const note = (words: string): void => say('note error ' + words);
