// From writing a line into a pseudo-terminal, through `pharos read`, to receiving its UDP packet. A bare relay takes
// its turn beside it, to show what the machine and the measuring cost. Pharos is judged by what it adds to that.
import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { quantile } from '../../host/math/statistics.js';
import { packagePath } from '../../host/package-root.js';
import { lacksSocat, line, poseLine, pseudoTerminal } from '../host/board/support.js';
import { findProgram } from '../support/needs.js';
import { figure } from './figure.js';

/** A minute of poses for each relay. */
const [TURNS, LINES_PER_TURN] = [30, 240];

const HEARTBEAT_BYTES = 21;

const timedPharos = ['--require', packagePath('test/bench/latency/stopwatch.cjs'), packagePath('dist/pharos.js')];
const read = (option) => (tty, address) =>
  spawn(process.execPath, [...timedPharos, 'read', '--port', tty, option, address], {
    env: { ...process.env, TIMES_FILE: `${tty}.json` },
  });
const RELAYS = [
  ['socat alone', (tty, address) => spawn(findProgram('socat', 'PHAROS_SOCAT'), ['-u', tty, `UDP:${address}`])],
  ['--osc', read('--osc')],
  ['--opentrack', read('--opentrack')],
  ['--mavlink', read('--mavlink')],
];

async function open(tty, start) {
  const socket = createSocket('udp4');
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  socket.on('message', (packet) => packet.length > HEARTBEAT_BYTES && socket.emit('pose'));
  const cable = await pseudoTerminal(tty);
  const relay = start(tty, `127.0.0.1:${socket.address().port}`);
  relay.stdout.resume();
  const greeting = setInterval(() => cable.input.write(line('setup') + poseLine(0)), 100);
  await once(socket, 'pose');
  clearInterval(greeting);
  await sleep(300);
  const times = [];
  return {
    times,
    async measure() {
      const [text, arrived] = [poseLine(times.length + 1), once(socket, 'pose')];
      const before = performance.now();
      cable.input.write(text);
      await arrived;
      times.push(performance.now() - before);
      await sleep(7);
    },
    async close() {
      relay.kill();
      await once(relay, 'close');
      socket.close();
      return cable.unplug();
    },
  };
}

if (!lacksSocat()) {
  const folder = mkdtempSync(join(tmpdir(), 'pharos-'));
  const routes = await Promise.all(RELAYS.map(([, start], at) => open(join(folder, `tty${at}`), start)));
  for (let turn = 0; turn < TURNS; turn++)
    for (const route of routes) for (let count = 0; count < LINES_PER_TURN; count++) await route.measure();
  for (const [at, [name]] of RELAYS.entries()) {
    await routes[at].close();
    figure(`line to packet, ${name}, median`, quantile(routes[at].times, 0.5), 'ms');
    figure(`line to packet, ${name}, 99th percentile`, quantile(routes[at].times, 0.99), 'ms');
    if (at === 0) continue;
    const added = quantile(routes[at].times, 0.99) - quantile(routes[0].times, 0.99);
    figure(`added to the bare relay, ${name}, 99th percentile`, added, 'ms', { atMost: 1 });
    const inside = JSON.parse(readFileSync(join(folder, `tty${at}.json`), 'utf8'));
    figure(`of that inside pharos, ${name}, median`, quantile(inside, 0.5), 'ms');
    figure(`of that inside pharos, ${name}, 99th percentile`, quantile(inside, 0.99), 'ms');
  }
  rmSync(folder, { recursive: true, force: true });
}
