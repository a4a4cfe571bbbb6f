import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { InputError } from '../../../host/errors.js';
import { LIMITS } from '../../../host/formats/io/limits.js';
import { decimal, looksLikeJson, readSettings, vector } from '../../../host/formats/io/settings.js';
import { sample } from './support.js';

const schema = z.object({ focalLength: decimal, centre: vector, link: z.string() });
const VALUE = { focalLength: 1.5, centre: [1, -2, 3e-7], link: 'a//b' };
const JSON_TEXT = JSON.stringify(VALUE, null, '\t');
const read = async (content) => readSettings(await sample(content), schema, { kind: 'a test file' });

describe('settings', () => {
  it.each(
    Object.entries({
      JSON: JSON_TEXT,
      'UTF-16 and CRLF': Buffer.from(`\uFEFF${JSON_TEXT.replaceAll('\n', '\r\n')}`, 'utf16le'),
      'comments and a trailing comma': `// by hand\n${JSON_TEXT.replace('"a//b"', '"a//b", /* last */')}`,
      'a code fence': `\`\`\`json\n${JSON_TEXT}\n\`\`\`\n`,
      'keys in another case': JSON_TEXT.replace('focalLength', 'Focal_length'),
      'numbers in quotes': JSON_TEXT.replace('1.5', '"1,5"'),
      YAML: '---\nfocalLength:\u00a01.5 # mm\ncentre:\n- 1\n- -2\n- 3.0e-07\nlink: a//b\nextra: 1\n',
    }),
  )('are read from %s', async (_, content) => {
    expect(await read(content)).toEqual(VALUE);
  });

  it.each([
    ['a wrong value', JSON_TEXT.replace('-2', '"two"'), /sample, line 5: centre\[1\] is "two", where a number belongs/],
    ['a missing key', JSON_TEXT.replace('link', 'other'), /link has no value/],
    ['a key twice', JSON_TEXT.replace('link', 'centre'), /line 8: the key "centre" comes twice/],
    ['a cut-off file', JSON_TEXT.slice(0, 40), /sample, line \d+: .*JSON or YAML/],
    ['a table', 'a,b\n1,2\n', /this is not a test file/],
    ['deep brackets', '['.repeat(100_000), /nesting is deeper than the limit of 64/],
    ['deep lists', '- '.repeat(100_000), /nesting is deeper than the limit of 64/],
    ['aliases that multiply', `a: &a [1]\nb: &b [${'*a,'.repeat(50)}]\nc: [${'*b,'.repeat(50)}]`, /alias/],
    ['too many values', `[${'1,'.repeat(LIMITS.settingsTokens)}]`, /limit of 100000 tokens/],
    ['too many bytes', '# remark\n'.repeat(LIMITS.settingsBytes / 8), /larger than the limit/],
  ])('are refused for %s', async (_, content, message) => {
    await expect(read(content)).rejects.toThrow(InputError);
    await expect(read(content)).rejects.toThrow(message);
  });

  it('are told from a table by their start', async () => {
    const verdicts = ['\uFEFF // x\n {"a":1}', '[ {"a":1} ]', '[Cameras]\na,b', 'a,b'].map((text) => sample(text));
    expect((await Promise.all(verdicts)).map(looksLikeJson)).toEqual([true, true, false, false]);
  });
});
