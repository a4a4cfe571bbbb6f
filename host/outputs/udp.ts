import { createSocket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import type { Address } from '../board/link/address.js';
import { InputError } from '../errors.js';

export interface UdpSender {
  send(packet: Uint8Array): void;
  /** Resolves once what was sent has left. */
  close(): Promise<void>;
}

/** Nobody need be listening: a packet that cannot be delivered is let go, as the next one is 8 ms away. */
export async function openUdp({ host, port }: Address): Promise<UdpSender> {
  const found = await lookup(host, { all: true }).catch(() => []);
  // opentrack and most OSC programs listen on IPv4, though `localhost` may name ::1 first.
  const target = found.find(({ family }) => family === 4) ?? found[0];
  if (!target) throw new InputError(`no computer called ${host} was found. Check the name, or give its IP address.`);
  const socket = createSocket(target.family === 4 ? 'udp4' : 'udp6').on('error', () => {});
  await once(socket.bind(), 'listening');
  socket.setBroadcast(true);
  let sent: Promise<unknown> = Promise.resolve();
  return {
    send(packet) {
      sent = new Promise((resolve) => socket.send(packet, port, target.address, resolve));
    },
    async close() {
      await sent;
      socket.close();
    },
  };
}
