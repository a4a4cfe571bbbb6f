// What the commands that read a board share.
import { Option } from 'commander';
import type { BoardOptions } from '../board/messages.js';
import { positiveInteger, positiveNumber } from './options.js';

export type PortFlags = Pick<BoardOptions, 'baud' | 'seconds'> & { port?: string };

export const portOption = (): Option =>
  new Option(
    '--port <port>',
    'a device, tcp://HOST:PORT, or sim for the virtual board (default: the attached Espruino)',
  );

export const portName = ({ port = 'the board' }: PortFlags): string => (port === 'sim' ? 'the virtual board' : port);

export const baudOption = (): Option =>
  new Option('--baud <rate>', 'for a board behind a serial adapter (default: 115200)').argParser(positiveInteger);

export const secondsOption = (): Option =>
  new Option('--seconds <n>', 'stop after this long (default: at Ctrl-C)').argParser(positiveNumber);

/** Aborts at Ctrl-C or a request to end, so that the command can finish in good order. A second one kills it. */
export function untilInterrupted(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(name, () => controller.abort());
  return controller.signal;
}
