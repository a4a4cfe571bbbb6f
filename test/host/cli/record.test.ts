import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openVirtualBoard } from '../../../host/board/virtual/virtual-board.js';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { pharos, pharosArguments, startPharos } from '../../support/cli.js';
import { useScratch } from '../../support/scratch.js';
import { lacksSocat, pseudoTerminal, tcpBoard, until } from '../board/support.js';
import { boardLines, contentOf, openIndexed, replayErrors } from '../formats/mcap/support.js';

const scratch = useScratch();
const scene = makeScene({ stationCount: 2, motion: 'walk' });
const posesIn = async (path) => (await contentOf(path).catch(() => undefined))?.poses.length ?? 0;

async function tracked(path) {
  const { status, stdout, stderr } = await pharos(['track', path, '--format', 'jsonl']);
  expect(status).toBe(0);
  return {
    stderr,
    poses: stdout
      .trim()
      .split('\n')
      .map((text) => JSON.parse(text)),
  };
}

const lines = await boardLines(scene, 6);

describe.skipIf(lacksSocat())('through a real pseudo-terminal', () => {
  /** Opening a serial port throws away what waits in it, so the board begins only when it is spoken to. */
  async function startRecording(name) {
    const [port, path] = [scratch(name), scratch(`${name}.mcap`)];
    const cable = await pseudoTerminal(port);
    const run = startPharos(['record', '--port', port, '--out', path, '--json']);
    onTestFinished(() => Promise.all([cable.unplug(), run.child.kill('SIGKILL')]));
    const beacon = setInterval(() => cable.input.write(lines.find((text) => text.startsWith('$P1 status'))), 100);
    await once(cable.output, 'readable');
    clearInterval(beacon);
    return { cable, path, ...run };
  }

  test("it asks for raw light, Ctrl-C closes the file, and a replay gives the board's poses", async () => {
    const { cable, path, child, done } = await startRecording('clean');
    const board = openVirtualBoard({ scene, seconds: 6, speed: Number.POSITIVE_INFINITY });
    onTestFinished(() => board.destroy());
    let typed = '';
    cable.output
      .on('data', (bytes) => (typed += bytes))
      .pipe(board)
      .pipe(cable.input, { end: false });
    await until(async () => (await posesIn(path)) > 400);
    child.kill('SIGINT');
    const { status, stdout } = await done;
    const { poses, warnings, losses } = await contentOf(path);
    expect([status, warnings, losses.poses, losses.pulses]).toEqual([0, [], 0, 0]);
    expect(JSON.parse(stdout).poses).toBe(poses.length);
    expect((await openIndexed(path)).chunkIndexes.length).toBeGreaterThan(0);
    expect(Math.max(...replayErrors(poses.slice(240, 380), (await tracked(path)).poses))).toBeLessThan(1e-4);
    await until(() => typed.endsWith('raw(false)\n'));
  });

  test('after a kill, all that had come still opens, though the board had gone quiet', async () => {
    const { cable, path, child, done } = await startRecording('killed');
    const sent = lines.filter((text) => text.startsWith('$P1 pose')).length;
    cable.input.write(lines.join(''));
    await until(async () => (await posesIn(path)) === sent);
    child.kill('SIGKILL');
    await done;
    const { poses, stderr } = await tracked(path);
    expect(stderr).toMatch(/cut short after/);
    expect(poses.at(-1).t).toBeCloseTo(6, 1);
  });

  test('after a pulled cable it says so, waits, and still closes the file', async () => {
    const { cable, path, child, done, printed } = await startRecording('pulled');
    cable.input.write(lines.join(''));
    await until(async () => (await posesIn(path)) > 400);
    await cable.unplug();
    await until(() => printed.stderr.includes('Waiting for it to come back'));
    child.kill('SIGTERM');
    expect((await done).status).toBe(0);
    expect((await contentOf(path)).warnings).toEqual([]);
  });
});

test.skipIf(process.platform === 'win32')(
  'a disk that fills up ends it with a message, and the file opens',
  async () => {
    const board = await tcpBoard((socket) =>
      socket.pipe(openVirtualBoard({ scene, speed: 5, seconds: 600 })).pipe(socket),
    );
    onTestFinished(board.close);
    const path = scratch('full.mcap');
    // A limit on the size of files tears a write as a full disk does. sh counts it in blocks of 512 bytes.
    const command = [process.execPath, ...pharosArguments, 'record', '--port', board.port, '--out', path];
    const child = spawn('sh', ['-c', 'ulimit -f 1500 && exec "$@"', 'sh', ...command], {
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
    expect([status, stderr.join('')]).toEqual([2, expect.stringMatching(/cannot write .*full.mcap.*can be read\.\n$/)]);
    const { poses, warnings } = await contentOf(path);
    expect(poses.length).toBeGreaterThan(100);
    expect(warnings).toEqual([]);
  },
);
