import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { checksumOf } from '../../../host/formats/io/checksum.js';
import { findProgram, lacksProgram } from '../../support/needs.js';

export function line(body, version = 1) {
  const text = Buffer.from(`P${version} ${body}`);
  return `$${text}*${checksumOf(text).toString(16).padStart(8, '0')}\r\n`;
}

export const poseLine = (number) =>
  line(`pose ${(number / 120).toFixed(6)} 0.1 0.2 -1.3 1 0 0 0 0.000035 8 0 ${number}`);

export const poseLines = (first, count) => Array.from({ length: count }, (_, i) => poseLine(first + i)).join('');

export async function until(condition) {
  while (!(await condition())) await sleep(10);
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** A board on a loopback port. `onConnection` gets each socket, and how many came before it. */
export async function tcpBoard(onConnection) {
  const sockets = [];
  const server = createServer({ noDelay: true }, (socket) => {
    socket.on('error', () => {});
    onConnection(socket, sockets.push(socket) - 1);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => {
    for (const socket of sockets) socket.destroy();
    server.close();
  };
  return { port: `tcp://127.0.0.1:${server.address().port}`, close };
}

export const lacksSocat = () => lacksProgram('socat', 'PHAROS_SOCAT');

/** A real pseudo-terminal at `path`. What goes into `input` comes out of it, and `unplug` takes it away. */
export async function pseudoTerminal(path) {
  const socat = spawn(findProgram('socat', 'PHAROS_SOCAT'), [`PTY,link=${path},rawer`, 'STDIO']);
  const closed = once(socat, 'close');
  socat.stdin.on('error', () => {});
  await until(() => existsSync(path));
  const unplug = async () => {
    socat.kill();
    socat.stdout.unpipe().resume();
    await closed;
  };
  return { input: socat.stdin, output: socat.stdout, unplug };
}
