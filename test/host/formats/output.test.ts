import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { identityOf, protectInputs } from '../../../host/formats/io/draft.js';
import { checkWritable, withOutput, writeFolder, writeOutputs } from '../../../host/formats/io/output.js';
import { useScratch } from '../../support/scratch.js';

const scratch = useScratch();
const text = (path) => readFileSync(path, 'utf8');
const leftovers = () => readdirSync(scratch('.')).filter((name) => name.endsWith('.tmp'));

describe('output', () => {
  it('replaces a file only when the work has succeeded', async () => {
    const path = scratch('stream.csv', 'old');
    const work = (failure) => async (output) => {
      await output.write('new ');
      await output.write(Buffer.from('rows'));
      expect(text(path)).toBe('old');
      if (failure) throw failure;
    };
    await expect(withOutput(path, work(new Error('no fix')))).rejects.toThrow('no fix');
    await withOutput(path, work());
    expect([text(path), leftovers()]).toEqual(['new rows', []]);
  });

  it.each([
    ['missing/report.html', /cannot write .*its folder does not exist/],
    ['.', /it is a folder/],
    ['first.csv', /two outputs go to/],
  ])('writes none of several files when one goes to %s', async (name, message) => {
    const paths = [scratch('first.csv', 'old'), scratch(name)];
    await expect(writeOutputs(paths.map((path) => ({ path, content: 'new' })))).rejects.toThrow(message);
    expect([text(paths[0]), leftovers()]).toEqual(['old', []]);
  });

  it('keeps a link and the mode of its target', async () => {
    writeFileSync(scratch('private'), 'old', { mode: 0o600 });
    symlinkSync(scratch('private'), scratch('link'));
    await writeOutputs([{ path: scratch('link'), content: 'new' }]);
    expect(lstatSync(scratch('link')).isSymbolicLink()).toBe(true);
    expect([text(scratch('private')), statSync(scratch('private')).mode & 0o777]).toEqual(['new', 0o600]);
  });

  it('makes a folder with its files', async () => {
    await writeFolder(scratch('a/b'), { 'one.csv': '1', 'two.bin': Uint8Array.of(50) });
    expect([text(scratch('a/b/one.csv')), text(scratch('a/b/two.bin'))]).toEqual(['1', '2']);
  });

  it('refuses to replace a protected input, by any name', async () => {
    const path = scratch('recording.csv', 'light');
    protectInputs([identityOf(path)]);
    await expect(checkWritable(`${scratch('.')}/./recording.csv`)).rejects.toThrow(/also an input/);
    await expect(writeFolder(scratch('.'), { 'recording.csv': 'new' })).rejects.toThrow(/also an input/);
    expect([text(path), leftovers()]).toEqual(['light', []]);
  });
});
