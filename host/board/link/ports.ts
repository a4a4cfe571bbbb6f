import { once } from 'node:events';
import { connect } from 'node:net';
import type { Duplex } from 'node:stream';
import { finished } from 'node:stream/promises';
import { InputError } from '../../errors.js';
import { parseAddress } from './address.js';

/** A serial device, `tcp://HOST:PORT`, `sim` or `sim:room` for a virtual board, or a function that opens a stream of your own. */
export type Port = string | (() => Duplex | Promise<Duplex>);

export interface Connection {
  name: string;
  /** A virtual board that runs faster than real time counts the seconds itself. */
  stream: Duplex & { setAlarm?(seconds: number, ring: () => void): boolean };
}

const TCP = /^tcp:\/\//i;
const CONNECT_MILLISECONDS = 5000;
const KEEP_ALIVE_MILLISECONDS = 1000;

export const isVirtual = (port?: Port): port is `sim${string}` => typeof port === 'string' && /^sim(:|$)/.test(port);

/** With no port, opens the one attached Espruino. Serial code is loaded only for a serial port. */
export async function openPort(port?: Port, baud?: number): Promise<Connection> {
  if (typeof port === 'function') return { name: 'the stream', stream: await port() };
  if (isVirtual(port))
    return { name: 'the virtual board', stream: (await import('../virtual/virtual-ports.js')).openVirtualPort(port) };
  if (port !== undefined && TCP.test(port)) return { name: port, stream: await openTcp(port) };
  const { findEspruino, openSerial } = await import('./serial.js');
  const name = port ?? (await findEspruino());
  return { name, stream: await openSerial(name, baud) };
}

/** Waits until the port is free, since a serial one is locked until then and could not be opened again. */
export const closePort = ({ stream }: Connection): Promise<void> => finished(stream.destroy()).catch(() => {});

async function openTcp(url: string): Promise<Duplex> {
  const address = parseAddress(url.replace(TCP, '').replace(/\/$/, ''), 'tcp://');
  // Keep-alive probes find a peer that has gone without a word, as when its power is cut.
  const socket = connect({
    ...address,
    noDelay: true,
    keepAlive: true,
    keepAliveInitialDelay: KEEP_ALIVE_MILLISECONDS,
  });
  try {
    await once(socket, 'connect', { signal: AbortSignal.timeout(CONNECT_MILLISECONDS) });
    return socket;
  } catch (error) {
    socket.destroy();
    const { name, code } = error as NodeJS.ErrnoException;
    const cause = name === 'AbortError' ? 'no answer' : code;
    throw new InputError(
      `cannot connect to ${url} (${cause}). Check the address, and that the bridge to the board is running.`,
    );
  }
}
