import { createSocket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import type { Address } from '../board/link/address.js';
import { InputError } from '../errors.js';
import type { Warn } from '../formats/io/warnings.js';

export interface UdpSender {
  send(packet: Uint8Array): void;
  /** Resolves once what was sent has left. */
  close(): Promise<void>;
}

export interface UdpOptions {
  /** Hears once that packets do not arrive. */
  warn?: Warn;
  /** Gets what the consumer sends back. */
  onPacket?(packet: Buffer): void;
}

/** Windows reports a closed port as a reset. */
const NOBODY_LISTENS = ['ECONNREFUSED', 'ECONNRESET'];

/** Nobody need be listening: a packet that cannot be delivered is let go, as the next one is 8 ms away. */
export async function openUdp({ host, port }: Address, { warn, onPacket }: UdpOptions = {}): Promise<UdpSender> {
  const found = await lookup(host, { all: true }).catch(() => []);
  // opentrack and most OSC programs listen on IPv4, though `localhost` may name ::1 first.
  const target = found.find(({ family }) => family === 4) ?? found[0];
  if (!target) throw new InputError(`no computer called ${host} was found. Check the name, or give its IP address.`);
  const socket = createSocket(target.family === 4 ? 'udp4' : 'udp6', onPacket);
  let [connected, reported] = [false, false];
  const onResult = (error?: NodeJS.ErrnoException | null): void => {
    if (!error) return;
    const absent = NOBODY_LISTENS.includes(error.code ?? '');
    // A connected socket keeps its own address, which a network that comes back may have changed.
    if (connected && !absent) socket.disconnect();
    connected &&= absent;
    const cause = absent ? 'nothing listens there' : error.code;
    if (!reported) warn?.(`packets to ${host}:${port} do not arrive (${cause}). Pharos keeps sending them.`);
    reported = true;
  };
  await once(socket.on('error', onResult).bind(), 'listening');
  socket.setBroadcast(true);
  // Only a connected socket hears that a port is closed.
  connected = !(await new Promise<unknown>((resolve) => socket.connect(port, target.address, resolve as () => void)));
  let sent: Promise<unknown> = Promise.resolve();
  return {
    send(packet) {
      sent = new Promise<Error | null>((resolve) =>
        connected ? socket.send(packet, resolve) : socket.send(packet, port, target.address, resolve),
      ).then(onResult);
    },
    async close() {
      await sent;
      socket.close();
    },
  };
}
