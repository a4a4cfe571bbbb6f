// Other programs than pharos, on a pseudo-terminal that starts with Linux's default settings, echo included.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { lacksSocat, until } from '../../host/board/support.js';
import { lacks } from '../../support/needs.js';
import { useScratch } from '../../support/scratch.js';
import { serve } from '../serve.js';
import { forThisTest, lacksPico } from '../support.js';
import { Trial } from '../trial.js';

const scratch = useScratch();
const PYTHON = ['python3', '/usr/bin/python3'].find((name) => spawnSync(name, ['-c', 'import serial']).status === 0);
const SECONDS = 1.5;

function start(program, words) {
  const child = spawn(program, words);
  onTestFinished(() => child.kill());
  return child;
}

/** The lines that a program prints while the board runs on, and how many poses the board gave in the last half second. */
async function readWith(program, words) {
  const trial = forThisTest(new Trial())
    .simulate(makeScene({ distortion: false }))
    .startUp();
  const server = await serve(trial);
  const link = scratch(`${words.length}.tty`);
  let printed = '';
  try {
    start('socat', [`pty,link=${link},wait-slave`, server.port.replace('tcp://', 'tcp:')]);
    await until(() => existsSync(link));
    start(program, [...words, link]).stdout.on('data', (text) => (printed += text));
    await until(() => printed !== '');
    const end = trial.seconds + SECONDS;
    await until(() => trial.seconds > end);
  } finally {
    await server.close();
  }
  return { lines: printed.split('\n').slice(0, -1), latePoses: trial.said('pose', trial.seconds - 0.5).length };
}

describe.skipIf(lacksPico() || lacksSocat())('on a terminal', () => {
  test.skipIf(lacks(PYTHON, 'python3-serial'))('the reader in docs/protocol.md prints the poses', async () => {
    const page = readFileSync(new URL('../../../docs/protocol.md', import.meta.url), 'utf8');
    const reader = scratch('reader.py', /```python\n(.*?)```/s.exec(page)[1]);
    const { lines, latePoses } = await readWith(PYTHON, ['-u', reader]);
    expect(latePoses).toBeGreaterThanOrEqual(59);
    expect(lines.length).toBeGreaterThan(100);
    for (const line of lines) expect(Number(line.split(' ')[3])).toBeCloseTo(-1.3, 1);
  });

  test('cat does not stop the tracking', async () => {
    const { lines, latePoses } = await readWith('cat', []);
    expect(latePoses).toBeGreaterThanOrEqual(59);
    expect(lines.filter(Boolean).slice(-20).join('\n')).not.toMatch(/Uncaught/);
  });
});
