// The manual's own commands, on the built package: page by page, each in an empty folder.
import { execFile } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { commandPaths } from '../support/cli.js';
import { useScratch } from '../support/scratch.js';
import { blocksOf, pages, root } from './pages.js';

/** test/host/cli/first-poses.test.ts runs it. */
const TUTORIAL = 'docs/first-poses.md';
const SENDS = ['--mavlink', '--ros', '--osc', '--opentrack'];
const scratch = useScratch();

/** The arguments of each `pharos` command in a block of shell. */
const commandsIn = (text) =>
  text
    .replaceAll('\\\n', ' ')
    .replace(/#.*/g, '')
    .split(/\n|&&|\|/)
    .map((command) => command.replace(/>.*/, '').trim().split(/\s+/))
    .filter(([program]) => program === 'pharos')
    .map((words) => words.slice(1));

/** The arguments to run, or undefined if they need a board, a peer on the network or a person at a browser. */
function withoutHardware(args) {
  const [name, first = '--'] = args;
  const has = (flag) => args.some((arg) => arg.split('=')[0] === flag);
  const ports = args.filter((_, i) => args[i - 1] === '--port');
  if (SENDS.some(has) || name === 'view' || has('--view')) return undefined;
  if (has('--port')) return ports.length > 0 && ports.every((port) => /^(\w+=)?sim(:|$)/.test(port)) ? args : undefined;
  if (name === 'demo') return has('--seconds') ? args : [...args, '--seconds', '1'];
  if (name === 'flash') {
    // With --out it builds the same firmware, and looks for no board. A rig or a room would be the reader's own.
    if (args.some((arg) => /\.(json|yaml)$/.test(arg))) return undefined;
    return has('--out') ? args : [...args, '--out', 'firmware.js'];
  }
  const findsBoard = ['read', 'record', 'setup'].includes(name) || (name === 'doctor' && first.startsWith('--'));
  return findsBoard ? undefined : args;
}

/** Rejects unless the status is 0. */
async function pharos(args, cwd) {
  const options = { cwd, env: { ...process.env, PHAROS_SIM_SPEED: 'max' }, maxBuffer: 2 ** 28 };
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    [join(root, 'dist/pharos.js'), ...args],
    options,
  );
  return stdout + stderr;
}

async function expectKnownOptions(args, folder) {
  const path = commandPaths.findLast((words) => words.every((word, i) => word === args[i]));
  expect(path, `pharos ${args.join(' ')}`).toBeDefined();
  const known = (await pharos([...path, '--help'], folder)).match(/--[\w-]+/g);
  expect(known).toEqual(expect.arrayContaining(args.filter((arg) => arg.startsWith('--'))));
}

const verdictsIn = (text) => text.match(/^Verdict: \w+/gm) ?? [];
const hasCommands = ({ language, text }) => language === 'sh' && commandsIn(text).length > 0;

it.each(pages.filter((page) => page !== TUTORIAL && blocksOf(page).some(hasCommands)))(
  'the commands of %s succeed, with the verdicts that it shows',
  async (page) => {
    const folder = mkdtempSync(scratch('page-'));
    const blocks = blocksOf(page);
    for (const [index, block] of blocks.entries()) {
      if (!hasCommands(block)) continue;
      let printed = '';
      for (const args of commandsIn(block.text)) {
        const runnable = withoutHardware(args);
        if (runnable) printed += await pharos(runnable, folder);
        else await expectKnownOptions(args, folder);
      }
      const shown = blocks[index + 1]?.language === 'text' ? blocks[index + 1].text : '';
      expect(verdictsIn(printed), printed).toEqual(expect.arrayContaining(verdictsIn(shown)));
    }
  },
);
