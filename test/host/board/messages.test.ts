import { Duplex } from 'node:stream';
import { describe, expect, onTestFinished, test } from 'vitest';
import { chooseEspruino, explainOpenFailure } from '../../../host/board/link/serial.js';
import { readPoses } from '../../../host/board/live/poses.js';
import { readBoard } from '../../../host/board/messages.js';
import { InputError } from '../../../host/errors.js';
import { useScratch } from '../../support/scratch.js';
import { collect, lacksSocat, line, poseLine, poseLines, pseudoTerminal, tcpBoard, until } from './support.js';

const scratch = useScratch();

function fakeBoard() {
  const typed = [];
  const stream = new Duplex({
    read() {},
    write(bytes, _, done) {
      typed.push(/\.(\w+\(.*\))\n$/.exec(bytes)[1]);
      done();
    },
  });
  return { stream, typed, port: () => stream };
}

test('reconnects, drops the torn line and counts the poses that it missed', async () => {
  const board = await tcpBoard((socket, earlier) =>
    earlier === 0
      ? socket.end(poseLines(0, 3) + poseLine(3).slice(0, 20))
      : socket.write(poseLine(9).slice(20) + poseLines(10, 2)),
  );
  onTestFinished(board.close);
  const stream = readBoard({ port: board.port });
  const seen = [];
  for await (const message of stream) if (seen.push(message.state ?? message.number) === 8) break;
  expect(seen).toEqual(['open', 0, 1, 2, 'lost', 'open', 10, 11]);
  expect(stream.losses).toMatchObject({ poses: 7, damagedLines: 0 });
});

test('a slow consumer gets the newest poses, and the rest are counted', async () => {
  const { stream, port } = fakeBoard();
  const poses = readPoses({ port, queueLength: 50, reconnect: false });
  const iterator = poses[Symbol.asyncIterator]();
  stream.push(poseLine(0));
  await iterator.next();
  stream.push(poseLines(1, 5000));
  stream.push(null);
  await until(() => stream.destroyed);
  const rest = await collect(iterator);
  expect([rest.length, poses.losses.skipped]).toEqual([50, 4950]);
  expect(rest.at(-1).t).toBeCloseTo(5000 / 120, 5);
});

test('ends and closes the port on a break, a signal or the time limit', async () => {
  const [left, aborted, timed] = [fakeBoard(), fakeBoard(), fakeBoard()];
  left.stream.push(poseLine(0));
  for await (const _ of readPoses({ port: left.port })) break;
  expect(await collect(readPoses({ port: aborted.port, signal: AbortSignal.abort() }))).toEqual([]);
  expect(await collect(readPoses({ port: timed.port, seconds: 0.05 }))).toEqual([]);
  expect([left, aborted, timed].map(({ stream, typed }) => [stream.destroyed, typed])).toEqual([
    [true, ['describe()']],
    [true, []],
    [true, []],
  ]);
});

test('has closed the port by the time the loop is left', async () => {
  const stream = new Duplex({ read() {}, destroy: (error, done) => setTimeout(done, 20, error) });
  stream.push(poseLine(0));
  for await (const _ of readPoses({ port: () => stream })) break;
  expect(stream.closed).toBe(true);
});

test('types only at a board that it has heard, asks again after a restart, and turns raw light off', async () => {
  const { stream, typed, port } = fakeBoard();
  const messages = readBoard({ port, raw: true })[Symbol.asyncIterator]();
  const say = async (text) => {
    stream.push(text);
    await messages.next();
    return typed.splice(0);
  };
  expect(await say('some other device\n')).toEqual([]);
  expect(await say(poseLine(0))).toEqual(['describe()', 'raw(true)']);
  expect(await say(line('setup engine=native'))).toEqual([]);
  expect(await say(line('status 1 fix raw=1'))).toEqual([]);
  expect(await say(line('status 0 dark raw=0'))).toEqual(['raw(true)']);
  await messages.return();
  expect(typed).toEqual(['raw(false)']);
});

test('refuses a board of a later protocol', async () => {
  const { stream, port } = fakeBoard();
  stream.push(line('pose', 2));
  await expect(collect(readPoses({ port }))).rejects.toThrow(/version 2 of the protocol.*Update/);
});

describe('a port that cannot be opened gets a cause and a remedy', () => {
  test.each([
    [() => scratch('ttyACM9'), /there is no port .*Plug the board in/],
    [() => scratch('walk.mcap', 'text'), /cannot be opened as a serial port.*pharos track/],
    [() => 'tcp://127.0.0.1', /not an address.*tcp:\/\/127.0.0.1:4242/],
  ])('%#', async (port, words) => {
    const failure = await collect(readPoses({ port: port() })).catch((error) => error);
    expect(failure).toBeInstanceOf(InputError);
    expect(failure.message).toMatch(words);
  });

  test('a bridge that is not running', async () => {
    const board = await tcpBoard(() => {});
    board.close();
    await expect(collect(readPoses({ port: board.port }))).rejects.toThrow(/cannot connect.*ECONNREFUSED/);
  });

  test('no permission', () => {
    expect(explainOpenFailure('/dev/ttyACM0', 'Error: Permission denied, cannot open /dev/ttyACM0')).toMatch(
      /no permission.*dialout/,
    );
  });

  test('no Espruino, or two', () => {
    const pico = (path) => ({ path, vendorId: '0483', productId: '5740' });
    const others = [{ path: '/dev/ttyS0' }, { path: '/dev/ttyUSB0', vendorId: '10c4', productId: 'ea60' }];
    expect(chooseEspruino([...others, pico('COM3')])).toBe('COM3');
    expect(() => chooseEspruino(others)).toThrow(
      /no Espruino was found \(other USB ports: \/dev\/ttyUSB0\).*--port sim/,
    );
    expect(() => chooseEspruino([pico('COM3'), pico('COM4')])).toThrow(/COM3, COM4.*--port/);
  });
});

describe.skipIf(lacksSocat())('on a real pseudo-terminal', () => {
  test('it survives a pulled cable, holds the port meanwhile, and lets go of it', async () => {
    const port = scratch('tty');
    let cable = await pseudoTerminal(port);
    onTestFinished(() => cable.unplug());
    const seen = [];
    for await (const message of readBoard({ port })) {
      seen.push(message.state ?? message.number);
      if (message.state === 'open') cable.input.write(poseLine(seen.length));
      if (message.state === 'lost') cable = await pseudoTerminal(port);
      if (message.number === 1) {
        await expect(collect(readPoses({ port }))).rejects.toThrow(/is in use/);
        await cable.unplug();
      } else if (message.kind === 'pose') break;
    }
    expect(seen.filter((item) => item !== 'silent').slice(0, 4)).toEqual(['open', 1, 'lost', 'open']);
    expect(await collect(readPoses({ port, seconds: 0.01 }))).toEqual([]);
  });
});
