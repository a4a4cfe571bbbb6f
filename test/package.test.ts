// The package as a user gets it: its listed files, outside the checkout, with only its run-time dependencies in reach.
import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { beforeAll, expect, it } from 'vitest';
import { blocksOf } from './docs/pages.js';
import { commandPaths } from './support/cli.js';
import { useScratch } from './support/scratch.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const [scratch, bare] = [useScratch(), useScratch()];
const installed = scratch('node_modules/pharos-tracker');
const run = (program, args, cwd = scratch('')) => execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
const pharos = (...args) => run(process.execPath, [join(installed, 'dist/pharos.js'), ...args]);

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

function install(folder, dependencies) {
  // `npm pack` would run the build again, under the other tests' feet.
  for (const name of ['package.json', ...manifest.files])
    cpSync(join(root, name), join(folder, 'node_modules/pharos-tracker', name), { recursive: true });
  for (const name of dependencies) {
    mkdirSync(dirname(join(folder, 'node_modules', name)), { recursive: true });
    symlinkSync(join(root, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
  }
}

beforeAll(() => {
  install(scratch(''), Object.keys(manifest.dependencies));
  install(bare(''), ['commander']);
  scratch('package.json', '{"type": "module"}');
  pharos('simulate', 'lighthouse', '--seconds', '4', '--out', 'sim');
});

it('runs the demo', () => {
  expect(pharos('demo', '--seconds', '1').trim().split('\n').length).toBeGreaterThan(1);
});

it('tracks what it simulates', () => {
  expect(JSON.parse(pharos('track', 'sim/pulses.csv', '--json')).poses).toBeGreaterThan(460);
});

it('writes the firmware with no compiler', () => {
  pharos('flash', '--out', 'firmware.js');
  expect(readFileSync(scratch('firmware.js'), 'utf8')).toContain('pharos.core');
});

it("types at a board through its own copy of Espruino's tools", async () => {
  let typed = '';
  const board = createServer((socket) =>
    socket.once('data', (bytes) => {
      typed += bytes;
      socket.destroy();
    }),
  );
  await once(board.listen(0, '127.0.0.1'), 'listening');
  const args = [join(installed, 'dist/pharos.js'), 'flash', '--port', `tcp://127.0.0.1:${board.address().port}`];
  const { code } = await promisify(execFile)(process.execPath, args).catch((error) => error);
  board.close();
  expect({ code, first: typed[0] }).toEqual({ code: 2, first: '\x03' });
});

it('brings at most 70 packages, and only the serial port has a step at install time, which finds its ready-made driver', () => {
  const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  const brought = Object.entries(packages).filter(([path, { dev }]) => path && !dev);
  expect(brought.length).toBeLessThanOrEqual(70);
  // The optional ones are peers of `ws`, which npm does not fetch for a user.
  const scripted = brought.filter(([, { hasInstallScript, optional }]) => hasInstallScript && !optional);
  expect(scripted.map(([path]) => path)).toEqual(['node_modules/@serialport/bindings-cpp']);
});

it('has the licence of each package that it bundles', () => {
  const licences = readFileSync(join(installed, 'dist/LICENSES.txt'), 'utf8');
  for (const name of ['espruino', 'node-mavlink', 'roslib', '@foxglove/rosmsg2-serialization'])
    expect(licences).toMatch(new RegExp(`^${name} [\\d.]+ \\(.+\\)\\n\\n.`, 'm'));
});

it("runs the README's example, and can be required", () => {
  const { text } = blocksOf('README.md').find(({ language }) => language === 'js');
  expect(run(process.execPath, [scratch('poses.mjs', text)]).split('\n').length).toBeGreaterThan(20);
  const required = scratch('use.cjs', "console.log(typeof require('pharos-tracker').readPoses);");
  expect(run(process.execPath, [required])).toBe('function\n');
});

it('is a typed library', () => {
  const program = `import { nearestRotation, type Quaternion } from 'pharos-tracker';
    const quaternion: Quaternion = nearestRotation([0, -1, 0, 1, 0, 0, 0, 0, 1]).quaternion;
    // @ts-expect-error
    const wrong: string = nearestRotation([1, 0, 0, 0, 1, 0, 0, 0, 1]).distance;
    console.log(quaternion[3].toFixed(4), wrong.length);`;
  const options = ['--strict', '--module', 'nodenext', '--target', 'es2022'];
  run(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), ...options, scratch('use.ts', program)]);
  expect(run(process.execPath, ['use.js'])).toBe('0.7071 undefined\n');
});

it.each(commandPaths.map((path) => [path.join(' '), path]))(
  'helps with %s by an example, loading only commander',
  (name, path) => {
    const help = run(process.execPath, [bare('node_modules/pharos-tracker/dist/pharos.js'), ...path, '--help']);
    expect(help).toContain(`Example:\n  pharos ${name}`);
  },
);

it.each([
  ['track', 'sim/pulses.csv'],
  ['flash', '--out', 'other.js'],
  ['doctor', 'sim/pulses.csv'],
])('loads no serial or Bluetooth code for %s %s', (...args) => {
  const spy = scratch('spy.cjs', "process.on('exit', () => console.log(JSON.stringify(Object.keys(require.cache))));");
  const loaded = run(process.execPath, ['--require', spy, join(installed, 'dist/pharos.js'), ...args]);
  expect(loaded).toMatch(/node_modules.+commander/);
  expect(loaded).not.toMatch(/node_modules.{1,2}(@?serialport|@abandonware|node-ble)/);
});
