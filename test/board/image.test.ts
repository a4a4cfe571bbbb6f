import { expect, test } from 'vitest';
import { useScratch } from '../support/scratch.js';
import { INTERPRETER_OFFSET, readInterpreter } from './image.js';

const scratch = useScratch();
const vectors = (entry) => Buffer.from(Uint32Array.of(0x20018000, entry).buffer);

test.each([0x00012345, 0x08012345])(
  'an interpreter that starts at %i is found alone, and after a bootloader',
  (entry) => {
    const bootloader = Buffer.concat([vectors(0x08000201)], INTERPRETER_OFFSET);
    const download = Buffer.concat([bootloader, vectors(entry)]);
    expect(readInterpreter(scratch('alone.bin', vectors(entry)))).toEqual(vectors(entry));
    expect(readInterpreter(scratch('download.bin', download))).toEqual(vectors(entry));
  },
);

test.each([
  ['an empty file', ''],
  ['a web page', '<!DOCTYPE html>'],
  ['a bootloader alone', vectors(0x08000201)],
])('%s is refused', (_, content) => {
  expect(() => readInterpreter(scratch('wrong.bin', content))).toThrow('not firmware for the Espruino Pico');
});
