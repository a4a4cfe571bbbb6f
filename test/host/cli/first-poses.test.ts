// The tutorial's own commands, on a virtual board that runs as fast as it can.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, it } from 'vitest';
import { makeRoom } from '../../../host/board/virtual/room.js';
import { DEGREE } from '../../../host/math/units.js';
import { norm } from '../../../host/math/vector.js';
import { useScratch } from '../../support/scratch.js';
import { frameErrors, setUpIn } from '../calibrate/room/set-up.js';

const inRoot = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
const scratch = useScratch();
const tutorial = readFileSync(inRoot('docs/first-poses.md'), 'utf8');
const commands = [...tutorial.matchAll(/```sh\n(.*?)```/gs)].flatMap(([, block]) => block.trim().split('\n'));

/** The built command, in the scratch folder. It is interrupted when it has said `stopAt`. */
async function run(command, stopAt = undefined) {
  const words = command.split(' ').slice(1);
  const env = { ...process.env, PHAROS_SIM_SPEED: 'max' };
  const child = spawn(process.execPath, [inRoot('dist/pharos.js'), ...words], { cwd: scratch('.'), env });
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      printed[name] += text;
      if (stopAt && !child.killed && printed.stderr.includes(stopAt)) child.kill('SIGINT');
    });
  }
  const [status] = await once(child, 'close');
  return { status, ...printed };
}

const runs = [];
beforeAll(async () => {
  for (const command of commands) runs.push(await run(command));
});

it('runs each command with no warning', () => {
  expect(commands.map((command) => command.split(' ')[1])).toEqual(['setup', 'read', 'track']);
  for (const { status, stderr } of runs)
    expect({ status, stderr }).toEqual({ status: 0, stderr: expect.not.stringMatching(/warning/) });
  const withoutFigures = (text) => text.replace(/[\d.]+ mm/g, 'N mm');
  expect(withoutFigures(tutorial)).toContain(withoutFigures(runs[0].stdout));
  expect(runs[1].stdout.split('\n').length).toBeGreaterThan(200);
});

it("ends within 2 mm and 0.1 degrees of the room's marks", async () => {
  const { position, rotation } = await frameErrors(makeRoom(), scratch('room/room.yaml'));
  expect(position).toBeLessThan(0.002);
  expect(rotation).toBeLessThan(0.1 * DEGREE);
  const rows = readFileSync(scratch('poses.csv'), 'utf8')
    .split('\n')
    .map((row) => row.split(',').map(Number));
  expect(norm(rows.find(([t]) => t > 8).slice(1, 4))).toBeLessThan(0.002);
});

it('goes on from what is done, and loses nothing when a repeated step is interrupted', async () => {
  const kept = () =>
    ['room.yaml', 'rig.json', 'marks.mcap'].map((name) => readFileSync(scratch(`room/${name}`), 'latin1'));
  const before = kept();
  const { status, stderr } = await run(`${commands[0]} --from marks`, 'Step 4');
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/Step 2.*Step 4.*interrupted/s) });
  expect(stderr).not.toContain('Step 3');
  expect(kept()).toEqual(before);
});

it('repeats a step on request, and asks again for a distance in the wrong unit', async () => {
  const keyboard = new PassThrough();
  const script = [
    [/^Pick the board up/, 'r'],
    [/measure the distance/, '100.4'],
    [/measure the distance/, '1.004 m'],
  ];
  const told = [];
  const onText = (text) => {
    told.push(text);
    if (!script[0]?.[0].test(text)) return;
    const [, answer] = script.shift();
    setImmediate(() => keyboard.write(`${answer}\n`));
  };
  const summary = await setUpIn(makeRoom(), scratch('room'), { from: 'marks', keyboard, onText });
  expect(told.filter((text) => /where you want the origin/.test(text))).toHaveLength(2);
  expect(summary.marks.scale).toBeCloseTo(1.004, 3);
  expect(summary).toMatchObject({ verdict: 'good', walk: undefined });
  expect(summary.originError).toBeLessThan(0.002);
});

it.each([
  ['--from marks --out elsewhere', /no result of the step "walk"/],
  ['--out room.yaml', /Give --out a folder/],
  ['--distance 1-4=2', /marks 1 \(the origin\)/],
])('refuses %s before it writes anything', async (options, message) => {
  const before = readdirSync(scratch('.'));
  expect(await run(`${commands[0]} ${options}`)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(readdirSync(scratch('.'))).toEqual(before);
});
