import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { InputError } from '../../../host/errors.js';
import { csvText } from '../../../host/formats/io/csv-writer.js';
import { inputFrom } from '../../../host/formats/io/input.js';
import { LIMITS } from '../../../host/formats/io/limits.js';
import { readTable, streamTable } from '../../../host/formats/table.js';
import { listening, sample } from './support.js';

const FORM = {
  kind: 'a test file',
  columns: { name: 'name', x: { type: 'number', unit: 'm' }, count: 'integer', k: 'number?' },
};
const CLEAN = 'name,x,count\ncafé,1.5,3\nb2,-1234.25,4000\n7,0.001,-5\n';
const ROWS = { name: ['café', 'b2', '7'], x: [1.5, -1234.25, 0.001], count: [3, 4000, -5] };

const plain = ({ columns }) => Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, [...values]]));

async function read(content, form = FORM, size = undefined) {
  const { warnings, options } = listening();
  return { rows: plain(await readTable(await sample(content, size), form, options)), warnings };
}

const eachLine = (change) => CLEAN.trimEnd().split('\n').map(change).join('\n').concat('\n');
const semicolons = CLEAN.replaceAll(',', ';').replaceAll('.', ',');

afterEach(() => vi.unstubAllEnvs());

describe('a table gives the same rows, with no warning, when it has', () => {
  it.each(
    Object.entries({
      'a byte-order mark': `\uFEFF${CLEAN}`,
      'UTF-16': Buffer.from(`\uFEFF${CLEAN}`, 'utf16le'),
      'big-endian UTF-16': Buffer.from(`\uFEFF${CLEAN}`, 'utf16le').swap16(),
      'UTF-16 with no mark': Buffer.from(CLEAN, 'utf16le'),
      'been gzipped': gzipSync(CLEAN),
      'accents as separate characters': CLEAN.normalize('NFD'),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      'CR alone': CLEAN.replaceAll('\n', '\r'),
      'no last line end': CLEAN.trimEnd(),
      'semicolons and decimal commas': semicolons,
      'points between thousands': semicolons.replace('1234', '1.234').replace('4000', '4.000'),
      'spaces between thousands': semicolons.replace('1234', '1\u00a0234'),
      'commas between thousands': CLEAN.replace('-1234.25', '"-1,234.25"').replace('4000', '"4,000"'),
      'quoted decimal commas': CLEAN.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"'),
      tabs: CLEAN.replaceAll(',', '\t'),
      'aligned columns': CLEAN.replaceAll(',', '   '),
      'spaces around cells': CLEAN.replaceAll(',', ' , '),
      'every cell quoted': CLEAN.replace(/[^,\n]+/g, '"$&"'),
      'another spelling of the header': CLEAN.replace('name,x,count', ' Name ,X (m),COUNT'),
      'its header in a comment': `# ${CLEAN}`,
      'its columns reversed': eachLine((line) => line.split(',').reverse().join()),
      'an extra column': eachLine((line, at) => `${at ? '"a, ""b""\nc"' : 'note'},${line}`),
      'an empty optional column': eachLine((line, at) => (at ? `${line},` : `${line},k`)),
      'a separator at each line end': eachLine((line) => `${line},`),
      'a title and a separator hint': `sep=,\nSurvey of x, 2 May\n\n${CLEAN}`,
      'comments and empty rows': eachLine((line) => `${line}\n# a remark, 1\n\n,,\n  `),
      'a row of units': CLEAN.replace('\n', '\n-,[m],-\n'),
      'a second header, from joining files': CLEAN.replace('b2', 'name,x,count\nb2'),
      'exponents and typographic minus signs': CLEAN.replace('0.001', '1E-3').replace('-5', '\u22125.0'),
      'a name that NumPy wrote': CLEAN.replace('7,', '7.000e+00,'),
      'lengths in a stated unit': 'name,x_mm,count\ncafé,1500,3\nb2,-1234250,4000\n7,1,-5\n',
    }),
  )('%s', async (_, content) => {
    expect(await read(content)).toEqual({ rows: ROWS, warnings: [] });
  });
});

describe('a table gives the same rows, with a warning, when it has', () => {
  it.each([
    ['a Windows code page', Buffer.from(CLEAN, 'latin1'), /not UTF-8.*PHAROS_ENCODING/],
    ['a last line that lacks cells', `${CLEAN}d,2.`, /line 5: the last line is cut off/],
    ['a last line that stops at a sign', `${CLEAN}d,2.5,-`, /line 5: the last line is cut off/],
    ['a last line that stops inside quotes', `${CLEAN}"d`, /line 5: the last line is cut off/],
    ['a row of totals', `${CLEAN}Total,-1232.749,3998\n`, /line 5: a row of totals/],
    ['a row that may be a comment', `${CLEAN}#4,1.0,2\n`, /line 5: it is taken for a comment/],
  ])('%s', async (_, content, warning) => {
    expect(await read(content)).toEqual({ rows: ROWS, warnings: [expect.stringMatching(warning)] });
  });
});

describe('a table is refused, by file, line and cause, when it has', () => {
  it.each([
    ['a word for a number', CLEAN.replace('1.5', 'about 2'), /sample, line 2: column x is "about 2", which is not a/],
    ['an infinity', CLEAN.replace('0.001', '1e999'), /line 4: column x is "1e999"/],
    ['a hexadecimal number', CLEAN.replace('0.001', '0x10'), /line 4: column x is "0x10"/],
    ['an empty cell', CLEAN.replace('1.5', ''), /line 2: column x is empty/],
    ['a spreadsheet error in its first cell', 'x,name,count\n1,a,1\n#DIV/0!,b,2\n', /line 3: column x is "#DIV/],
    ['a fraction for a whole number', CLEAN.replace('4000', '4.5'), /line 3: .* not a whole number/],
    ['decimal commas between commas', CLEAN.replace('1.5', '1,5'), /line 2: it has 4 cells, and the header has 3/],
    ['both decimal marks', 'name;x;count\na;1,5;1\nb;1.250;2\n', /line 3: .*earlier numbers have ","/],
    ['a short row in the middle', CLEAN.replace(',4000', ''), /line 3: it ends before column count/],
    ['a missing column', CLEAN.replace('count', 'cnt'), /line 1: .* has no column count.*name,x,count/],
    ['a column twice', CLEAN.replace('count', 'count,x'), /line 1: two columns are called x/],
    ['an optional column half filled', 'name,x,count,k\na,1,1,2\nb,1,1,\n', /line 3: column k has no value/],
    ['a quote that never closes', CLEAN.replace('café', '"café'), /line 2: a double quote opens here/],
    ['a bad first row under a comment', '# name,x,count,k\na,inf,1,1\nb,1,1,1\n', /line 2: column x is "inf"/],
    ['no header', 'a,1,2\n', /sample has no header line that fits/],
    ['no rows', 'name,x,count\n\n', /a header and no rows/],
    ['nothing', '', /sample is empty/],
    ['been saved as a workbook', `PK\x03\x04${'\0\x01'.repeat(9)}\0\0`, /workbook.*CSV/],
    ['a line past the limit', CLEAN + 'x'.repeat(LIMITS.lineLength + 1), /line 5: it is longer than the limit/],
  ])('%s', async (_, content, message) => {
    await expect(read(content)).rejects.toThrow(InputError);
    await expect(read(content)).rejects.toThrow(message);
  });
});

describe('a table', () => {
  const NUMBERS = {
    kind: 'numbers',
    columns: { a: 'number', b: { type: 'number', gaps: true } },
    headerless: ['b', 'a'],
  };

  it('drops a last number that lost decimals, and keeps a row that someone typed', async () => {
    const logged = `a,b\n${'1.000,9.810\n'.repeat(10)}`;
    expect((await read(`${logged}2.000,9.8`, NUMBERS)).rows.a).toHaveLength(10);
    expect((await read(`${logged}2.000,9.811`, NUMBERS)).rows.a).toHaveLength(11);
    expect((await read(`${logged}2,9.8`, NUMBERS)).rows.a).toHaveLength(11);
  });

  it('reads gaps as NaN where they are allowed', async () => {
    expect((await read('a,b\n1,nan\n2,\n3,#N/A\n4,5\n', NUMBERS)).rows.b).toEqual([NaN, NaN, NaN, 5]);
  });

  it('refuses a needed column that is all gaps', async () => {
    await expect(read('a,b\n1,\n2,nan\n', NUMBERS)).rejects.toThrow(/no values in column b/);
  });

  it('takes the given order only where there is no header at all', async () => {
    expect((await read('# made by hand\n1 2\n3\t4\n', NUMBERS)).rows).toEqual({ a: [2, 4], b: [1, 3] });
    await expect(read('p q\n1 2\n', NUMBERS)).rejects.toThrow(/no column a, b/);
  });

  it('reads the code page that PHAROS_ENCODING names', async () => {
    vi.stubEnv('PHAROS_ENCODING', 'windows-1251');
    expect((await read(Buffer.from('name,x,count\n\xec\xe0\xff\xea,1,2\n', 'latin1'))).rows.name).toEqual(['маяк']);
  });

  it('keeps the UTF-8 around a stray byte', async () => {
    const bytes = Buffer.concat([Buffer.from('name,x,count\nRuë caf'), Buffer.from('é,1,2\n', 'latin1')]);
    expect((await read(bytes)).rows.name).toEqual(['Ruë café']);
  });

  it('does not depend on where its chunks end', async () => {
    const text = `name,x,count\r\n${'né😀,1.25,3\r\n'.repeat(4000)}`;
    for (const content of [text, Buffer.from(`\uFEFF${text}`, 'utf16le')]) {
      const table = await readTable(await sample(content, 7), FORM);
      expect([table.count, table.lines.at(-1), new Set(table.columns.name)]).toEqual([4000, 4001, new Set(['né😀'])]);
    }
  });

  it('streams without reading ahead, and refuses an endless line', async () => {
    function* endless(start, more) {
      yield Buffer.from(start);
      for (;;) yield Buffer.from(more.repeat(5000));
    }
    const rows = streamTable(await inputFrom('pipe', endless('a,b\n', '1,2\n')), NUMBERS);
    expect((await rows.next()).value.columns.b[0]).toBe(2);
    await rows.return();
    await expect(readTable(await inputFrom('pipe', endless('a,b\n', '1')), NUMBERS)).rejects.toThrow(/limit/);
  });

  it('says why a path cannot be read', async () => {
    await expect(readTable('no/such.csv', FORM)).rejects.toThrow(/cannot read no\/such.csv: there is no such file/);
    await expect(readTable('.', FORM)).rejects.toThrow(/it is a folder/);
  });

  it('reads every double back exactly', async () => {
    const rounded = fc.integer().map((n) => n / 1e5);
    const numbers = fc.array(fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), rounded), { minLength: 1 });
    const property = fc.asyncProperty(numbers, async (values) => {
      const { rows } = await read(
        csvText(
          ['a', 'b'],
          values.map((value) => [0.5, value]),
        ),
        NUMBERS,
      );
      expect(rows.b).toEqual(values.map((value) => value + 0));
    });
    await fc.assert(property, { seed: 1 });
  });

  it('gives rows or an InputError for any damage', async () => {
    const edits = fc.array(fc.tuple(fc.nat(CLEAN.length), fc.constantFrom(...Buffer.from(',;"\n\r\t .-e#0'), 0, 255)));
    const property = fc.asyncProperty(edits, async (changes) => {
      const bytes = Buffer.from(CLEAN);
      for (const [at, byte] of changes) bytes[at] = byte;
      const outcome = await read(bytes).catch((error) => error);
      expect(outcome instanceof InputError || outcome.rows.x.every(Number.isFinite)).toBe(true);
    });
    await fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe('written names', () => {
  const names = ['=1+1', '+a', '-a', '@a', "'=b", "it's", '-3', 'a,b', 'a;b', 'say "x"', '#1', 'two\nlines', '<b>'];
  const text = csvText(
    ['name', 'x', 'count'],
    names.map((name) => [name, 1, 2]),
  );

  it('are no formulas to a spreadsheet', () => {
    expect(text.split('\n').filter((line) => /^"?[=+\-@]/.test(line))).toEqual(['-3,1,2']);
  });

  it('come back as they were', async () => {
    expect((await read(text)).rows.name).toEqual(names);
  });
});
