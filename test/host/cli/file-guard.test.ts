import { linkSync, readFileSync, symlinkSync } from 'node:fs';
import { Command } from 'commander';
import { describe, expect, it } from 'vitest';
import { commands } from '../../../host/cli/command-table.js';
import { guardFiles } from '../../../host/cli/file-guard.js';
import { pharos } from '../../support/cli.js';
import { useScratch } from '../../support/scratch.js';

const scratch = useScratch();
const CONTENTS = {
  stations: 'type: lighthouse_system_configuration\n',
  rig: '{"sensors": []}',
  other: '{"lighthouse0": {}, "modelPoints": []}',
};
let made = 0;

/** Parses a real command's line, in which FILE is a fresh file of this kind, and runs the guard alone. */
async function guard(line, kind = 'other') {
  const file = scratch(`file${made++}`, CONTENTS[kind]);
  symlinkSync(file, `${file}.soft`);
  linkSync(file, `${file}.hard`);
  const words = line.split(' ').map((word) => word.replace('FILE', file));
  const program = new Command('pharos').exitOverride();
  let [command, entry] = [program, { commands }];
  for (let i = 0; entry.commands; i++) [command, entry] = [command.command(words[i]), entry.commands[words[i]]];
  (await entry.load()).define(command);
  command.action(() => guardFiles(command));
  await program.parseAsync(words, { from: 'user' });
}

describe('the guard of the inputs', () => {
  it.each([
    ['calibrate rig walk --stations FILE --out FILE', 'stations'],
    ['calibrate stations walk --rig FILE --out FILE', 'rig'],
    ['calibrate stations walk --stations FILE --report FILE', 'stations'],
    ['calibrate stations walk --stations FILE --out FILE', 'other'],
    ['calibrate rig walk --rig FILE --out FILE', 'other'],
    ['calibrate beacons seen --cameras cameras --beacons FILE --out FILE.soft'],
    ['calibrate imu --imu imu --optical FILE.soft --out FILE'],
    ['calibrate mount FILE --report FILE.hard'],
    ['track walk --stations FILE --out FILE', 'stations'],
    ['flash --rig FILE --out FILE', 'rig'],
  ])('refuses %s', (line, kind) => expect(guard(line, kind)).rejects.toThrow(/also an input/));

  it.each([
    ['calibrate stations walk --stations FILE --out FILE.soft', 'stations'],
    ['calibrate rig walk --rig FILE --out FILE', 'rig'],
    ['calibrate camera corners --name FILE --out FILE'],
  ])('allows %s', (line, kind) => expect(guard(line, kind)).resolves.toBeUndefined());

  it('keeps the report off a file that the result may replace', async () => {
    const line = 'calibrate stations walk --stations FILE --out FILE --report FILE.soft';
    await expect(guard(line, 'stations')).rejects.toThrow(/two outputs/);
  });

  it('stands before every command', async () => {
    const path = scratch('pairs.csv', 'pairs');
    const { status, stderr } = await pharos(['calibrate', 'mount', path, '--out', `${scratch('.')}/./pairs.csv`]);
    expect([status, readFileSync(path, 'utf8')]).toEqual([2, 'pairs']);
    expect(stderr).toMatch(/also an input/);
  });
});
