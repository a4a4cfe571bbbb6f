// What the commands that read a board share.
import { Option } from 'commander';
import type { BoardOptions } from '../board/messages.js';
import { InputError } from '../errors.js';
import { positiveInteger, positiveNumber } from './options.js';

export type PortFlags = Pick<BoardOptions, 'baud' | 'seconds'> & { port?: string };

export const portOption = (): Option =>
  new Option(
    '--port <port>',
    'a device, tcp://HOST:PORT, or sim or sim:room for a virtual board (default: the attached Espruino)',
  );

/** For an option that may come more than once. */
export const collected = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export type PortsFlags = Omit<PortFlags, 'port'> & { port?: string[] };

export const portsOption = (): Option =>
  new Option('--port <port>', `${portOption().description}; repeat it for several boards, each as NAME=PORT`).argParser(
    collected,
  );

/** The values of `portsOption`, as the library takes them. Of several boards, one with no name is called by its number. */
export function boardsOf({ port: texts = [] }: PortsFlags): { port?: string; ports?: Record<string, string> } {
  const parts = texts.map((text) => /^(?:([^=/\\:]*)=)?(.*)$/s.exec(text) as (string | undefined)[]);
  if (texts.length <= 1 && parts[0]?.[1] === undefined) return { port: texts[0] };
  const entries = parts.map(([, name, port = ''], at) => [name ?? `board${at + 1}`, port]);
  const twice = entries.find(([name], at) => entries.findIndex(([other]) => other === name) !== at);
  if (twice) throw new InputError(`two boards are called ${twice[0]}. Give each --port a name of its own.`);
  return { port: undefined, ports: Object.fromEntries(entries) };
}

export function portName({ port = 'the board' }: PortFlags | PortsFlags): string {
  return [port]
    .flat()
    .map((one) => (/^sim(:|$)/.test(one) ? 'the virtual board' : one))
    .join(', ');
}

export const timeOption = (what: string): Option =>
  new Option('--time <clock>', `${what} (default: board, and host for several boards)`).choices(['board', 'host']);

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
