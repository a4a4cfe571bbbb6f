// The upload against a mock of Espruino's prompt, which can fail on demand. test/board/ has the real interpreter.
import { existsSync, readFileSync } from 'node:fs';
import { Duplex } from 'node:stream';
import { createContext, runInContext } from 'node:vm';
import { expect, it } from 'vitest';
import { crcOf } from '../../../../host/board/flash/files.js';
import { flash } from '../../../../host/board/flash/flash.js';
import { buildFirmware } from '../../../../host/board/flash/script.js';
import { pharos } from '../../../support/cli.js';
import { useScratch } from '../../../support/scratch.js';

const scratch = useScratch();
const lineOf = (text) => `$P1 ${text}*${crcOf(Buffer.from(`P1 ${text}`)).toString(16)}\r\n`;

function mockBoard({
  env = {},
  files = {},
  firstLine = lineOf('status 1 dark'),
  onWrite = (_name, _at, _port) => {},
} = {}) {
  let typed = '';
  const port = new Duplex({
    read() {},
    write(bytes, _, done) {
      const lines = (typed + bytes).split('\n');
      typed = lines.pop();
      for (const line of lines) {
        runInContext(line.replaceAll('\x03', '').replace('\x10', ''), context);
        if (!line.includes('\x10')) port.push('=undefined\r\n>');
      }
      done();
    },
  });
  const Storage = {
    list: () => Object.keys(files),
    erase: (name) => void delete files[name],
    read: (name, at = 0, count = undefined) => files[name]?.subarray(at, count && at + count).toString('latin1'),
    write(name, data, at, size) {
      files[name] ??= Buffer.alloc(size, 255);
      files[name].write(data, at, 'latin1');
      onWrite(name, at, port);
    },
  };
  const context = createContext({
    atob,
    btoa,
    require: () => Storage,
    E: { CRC32: (text) => crcOf(Buffer.from(text, 'latin1')) },
    Modules: { getCached: () => [] },
    process: { env: { BOARD: 'PICO_R1_3', VERSION: '2v29', STORAGE: 49152, ...env } },
    print: (...words) => port.push(`${words.join(' ')}\r\n`),
    reset: () => port.push(firstLine),
    load: () => {},
  });
  return { files, port: () => port, run: (script) => runInContext(script, context) };
}

const stored = (options) =>
  Object.fromEntries(buildFirmware(options).files.map(({ name, content }) => [name, content]));

it("replaces an earlier firmware, and leaves the user's files", async () => {
  const mine = { '.bootcde': Buffer.from('blink()') };
  const board = mockBoard({ files: { ...stored({ frontEnd: 'ts4231' }), ...mine } });
  expect(await flash({ port: board.port, engine: 'js', reset: true })).toMatchObject({
    board: 'PICO_R1_3',
    version: '2v29',
  });
  expect(board.files).toEqual({ ...stored({ engine: 'js' }), ...mine });
});

it.each([
  [{ env: { VERSION: '2v20' } }, /2v20.*Update it to 2v21/],
  [{ env: { BOARD: 'ESPRUINOWIFI' } }, /ESPRUINOWIFI.*--board generic/],
  [{ files: { log: Buffer.alloc(30000) } }, /free beside .log./],
])('erases nothing on a board that will not do: %#', async (mock, words) => {
  const board = mockBoard({ ...mock, files: { ...stored({ engine: 'js' }), ...mock.files } });
  await expect(flash({ port: board.port, reset: true })).rejects.toThrow(words);
  expect(board.files).toMatchObject(stored({ engine: 'js' }));
});

it.each([
  ['a byte reads back wrong', (board) => board.files['pharos.core'][6000]++, /reads back wrong from byte 5760/],
  ['the cable is pulled', (board) => board.port().destroy(), /went away/],
])('leaves nothing that starts when %s', async (_, fault, words) => {
  const board = mockBoard({ files: stored({}), onWrite: (_name, at) => at === 5760 && fault(board) });
  await expect(flash({ port: board.port, reset: true })).rejects.toThrow(words);
  expect(board.files).not.toHaveProperty(['.boot1']);
});

it("passes on the firmware's complaint, and gives up on a silent device", async () => {
  const board = mockBoard({ firstLine: lineOf('note error out of memory.') });
  await expect(flash({ port: board.port, engine: 'js' })).rejects.toThrow(/stored, but reports: out of memory/);
  const broken = mockBoard({ firstLine: 'Uncaught SyntaxError\r\n' });
  await expect(flash({ port: broken.port, engine: 'js', patienceSeconds: 3 })).rejects.toThrow(/Uncaught SyntaxError/);
  const port = () => new Duplex({ read() {}, write: (_bytes, _encoding, done) => done() });
  await expect(flash({ port, patienceSeconds: 0.1 })).rejects.toThrow(/does not answer/);
});

it('writes a program that stores the same files, and starts none of a damaged upload', async () => {
  const out = scratch('upload.js');
  const { status, stdout } = await pharos(['flash', '--rig', 'lighthouse-deck', '--out', out, '--json']);
  expect([status, JSON.parse(stdout).flashBytes]).toEqual([0, buildFirmware({ frontEnd: 'deck' }).flashBytes]);
  const [whole, damaged] = [mockBoard(), mockBoard()];
  const lines = readFileSync(out, 'utf8').split('\n');
  whole.run(lines.join('\n'));
  damaged.run(lines.toSpliced(20, 1).join('\n'));
  expect(whole.files).toEqual(stored({ frontEnd: 'deck' }));
  expect(Object.keys(damaged.files)).toEqual(['pharos.core', 'pharos']);
});

it("gives the deck's level shifting and supply, and warns of a slow TS4231 handshake", async () => {
  const said = async (...flags) => (await pharos(['flash', ...flags, '--out', scratch('said.js')])).stderr;
  expect(await said('--rig', 'lighthouse-deck')).toMatch(/3\.0 V.*damages.*1 kilohm.*4\.7 kilohm.*VCOM/s);
  expect(await said('--front-end', 'ts4231', '--engine', 'js')).toMatch(/more slowly than Triad/);
});

it('writes no file for pins that will not do', async () => {
  const { status, stderr } = await pharos(['flash', '--pins', 'A0,A1,A2,A4', '--out', scratch('bad.js')]);
  expect([status, existsSync(scratch('bad.js'))]).toEqual([2, false]);
  expect(stderr).toMatch(/cannot capture A4/);
});
