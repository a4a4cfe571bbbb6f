// The promises to users: whatever a release offered is still there, and whatever it stored opens with the same values.
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { describe, expect, it } from 'vitest';
import { commands } from '../../host/cli/command-table.js';
import * as library from '../../host/index.js';
import { packagePath } from '../../host/package-root.js';
import { publicTypes } from './public-types.js';
import { storedValues } from './stored.js';

describe.each(['5456517'])('release %s', (release) => {
  const folder = packagePath(`test/released/${release}`);
  const read = (name) => JSON.parse(readFileSync(`${folder}/${name}`, 'utf8'));
  const { exports, flags } = read('interface.json');

  it('still has every export', () => {
    expect(Object.keys(library)).toEqual(expect.arrayContaining(exports));
  });

  it.each(Object.entries(flags))('still has every flag of %s', async (words, released) => {
    const [name, sub] = words.split(' ');
    const command = new Command();
    (await (sub ? commands[name].commands[sub] : commands[name]).load()).define(command);
    expect(command.options.map(({ long }) => long)).toEqual(expect.arrayContaining(released));
  });

  it('has files and serial lines that give the same values', async () => {
    expect(JSON.parse(JSON.stringify(await storedValues(library, folder)))).toMatchObject(read('values.json'));
  });
});

it('has the public types that are listed. After a compatible change, list them again with vitest -u', async () => {
  await expect(publicTypes(packagePath('dist/types/host/index.d.ts'))).toMatchFileSnapshot('public-types.txt');
});
