// Eight virtual boards for ten minutes, read by one `pharos read`, and eight more by one `pharos record`. The boards run
// in other processes and are reached over TCP, so each command's processor time is its own.
import { fork, spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { readMcap } from '../../../host/formats/mcap/reader.js';
import { packagePath } from '../../../host/package-root.js';
import { figure } from '../figure.js';

const [BOARDS, SECONDS] = [8, 600];
const folder = mkdtempSync(join(tmpdir(), 'pharos-'));
/** In one process, the boards of a busy machine fall behind real time. */
const BOARDS_A_PROCESS = 2;

/** Runs a command on eight boards. `consume` gets its standard output, and what it returns is returned. */
async function run(name, options, consume) {
  const servers = Array.from({ length: BOARDS / BOARDS_A_PROCESS }, () =>
    fork(packagePath('test/bench/link/serve-boards.ts'), [`${BOARDS_A_PROCESS}`]),
  );
  const addresses = await Promise.all(servers.map((server) => once(server, 'message')));
  const timed = ['--require', packagePath('test/bench/link/processor-time.cjs'), packagePath('dist/pharos.js')];
  const ports = addresses.flatMap(([some]) => some).flatMap((port) => ['--port', port]);
  const child = spawn(process.execPath, [...timed, name, ...ports, '--seconds', `${SECONDS}`, ...options], {
    env: { ...process.env, TIMES_FILE: join(folder, name) },
  });
  const [result, told, [status]] = await Promise.all([consume(child.stdout), text(child.stderr), once(child, 'close')]);
  for (const server of servers) server.disconnect();
  for (const warning of told.match(/^.*warning.*$/gm) ?? []) console.error(warning);
  figure(`${name}: status`, status, '', { atMost: 0 });
  figure(`${name}: warnings of loss`, told.match(/warning: .*lost /g)?.length ?? 0, '', { atMost: 0 });
  const share = Number(readFileSync(join(folder, name), 'utf8')) / SECONDS;
  figure(`${name}: processor time`, 100 * share, '% of a core', { atMost: 50 });
  return result;
}

async function readEight() {
  const socket = createSocket({ type: 'udp4', recvBufferSize: 1 << 22 });
  let packets = 0;
  await once(socket.on('message', () => packets++).bind(0, '127.0.0.1'), 'listening');
  const counts = await run(
    'read',
    ['--format', 'jsonl', '--osc', `127.0.0.1:${socket.address().port}`],
    async (output) => {
      const byBoard = new Map();
      for await (const line of createInterface(output)) {
        const { board } = JSON.parse(line);
        byBoard.set(board, (byBoard.get(board) ?? 0) + 1);
      }
      return [...byBoard.values()];
    },
  );
  socket.close();
  figure('read: boards heard', counts.length, '', { atLeast: BOARDS });
  figure('read: poses a second of the board with fewest', Math.min(...counts) / SECONDS, '', { atLeast: 110 });
  figure(
    'read: poses printed',
    counts.reduce((sum, count) => sum + count),
    '',
  );
  figure('read: OSC packets received', packets, '', { atLeast: counts.reduce((sum, count) => sum + count) });
}

async function recordEight() {
  const path = join(folder, 'eight.mcap');
  const summary = JSON.parse(await run('record', ['--out', path, '--json'], text));
  let stored = 0;
  for await (const batch of readMcap(path, { everyBoard: true, topics: ['/pose'] })) stored += batch.length;
  const counted = Object.values(summary.losses).reduce((sum, count) => sum + count);
  figure('record: poses in the file', stored, '', { atLeast: 110 * BOARDS * SECONDS });
  figure('record: lost', counted + summary.poses - stored, '', { atMost: 0 });
}

try {
  await Promise.all([readEight(), recordEight()]);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
