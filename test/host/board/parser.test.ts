import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineParser } from '../../../host/board/protocol/parser.js';
import { line, poseLine, poseLines } from './support.js';

function parse(...pieces) {
  const parser = new LineParser();
  const messages = pieces.flatMap((piece) => parser.push(Buffer.from(piece, 'latin1')));
  return { messages, numbers: messages.map(({ number }) => number), losses: parser.losses, parser };
}

function numbersIn(value) {
  if (typeof value === 'number') return [value];
  return typeof value === 'object' ? Object.values(value).flatMap(numbersIn) : [];
}

test('skips the banner, prompts, echo and a first half line, and counts none as damage', () => {
  const banner = ' ____                 _\r\n|  __|___ ___ ___ _ _|_|___ ___\r\n 2v29 (c) 2025 G.Williams\r\n\r\n>';
  const echo = '>var $price = 2*3\r\n=6\r\n>';
  const { numbers, losses } = parse(poseLine(0).slice(30), banner, `\r\x1b[J${poseLine(1)}`, echo, poseLine(2));
  expect(numbers).toEqual([1, 2]);
  expect(losses.damagedLines).toBe(0);
});

test('gives the same however the bytes are split', () => {
  const text = poseLines(0, 3);
  expect(parse(...text).messages).toEqual(parse(text).messages);
  expect(parse(text).messages[1].pose).toEqual({
    t: 0.008333,
    pose: [0.1, 0.2, -1.3, 1, 0, 0, 0],
    rms: 35e-6,
    hits: 8,
    flags: [],
  });
});

test('any one changed or missing byte costs that line at most, and the loss is counted', () => {
  const sound = poseLine(1);
  const [expected] = parse(sound).messages;
  for (let at = 0; at < sound.length; at++) {
    for (const instead of ['', '7', ' ', '$', '*', '\n', '\xff']) {
      const { messages, numbers, losses } = parse(
        poseLine(0),
        sound.slice(0, at) + instead + sound.slice(at + 1),
        poseLine(2),
      );
      if (numbers.length === 3) expect(messages[1]).toEqual(expected);
      else expect([numbers, losses.poses, losses.damagedLines > 0], `${at} ${instead}`).toEqual([[0, 2], 1, true]);
    }
  }
});

test('counts what is missing between numbers, across their wrap, and takes a restart for no loss', () => {
  expect(parse(poseLine(2 ** 32 - 2), poseLine(1)).losses.poses).toBe(2);
  expect(parse(poseLine(500), poseLine(0), poseLine(1)).losses.poses).toBe(0);
  expect(parse(line('pulses 1 10 0,5,9 1,-2,9'), line('pulses 1 15 0,50,9')).losses.pulses).toBe(3);
  expect(parse(line('deck 1 0 00ff'), line('deck 1 14 00')).losses.deckBytes).toBe(12);
  const { losses } = parse(line('status 1 fix gaps=4 unsent=100'), line('status 2 fix gaps=5 unsent=130'));
  expect(losses).toMatchObject({ captureGaps: 1, unsentLines: 30 });
});

test('takes the short lines of the interpreted engine', () => {
  const { messages } = parse(
    line('pose 1.5 0 0 -1 1 0 0 0 0 8 3'),
    line('slot 0 model=1'),
    line('status 2 dark'),
    line('note error no \x1bclock'),
  );
  expect(messages).toMatchObject([
    { pose: { flags: ['uncalibrated', 'ambiguous'] } },
    { status: { state: 'dark', stations: [{ slot: 0, version: 1 }] } },
    { level: 'error', text: 'no ?clock' },
  ]);
});

test('passes over what a later firmware adds, but not over another version', () => {
  const later = [
    line('compass 1 2 3'),
    line('pose 1 0 0 -1 1 0 0 0 0 8 1024 7 more'),
    line('status 1 warm heat=high lost=2,9'),
  ];
  const { messages, losses, parser } = parse(...later);
  expect(messages).toMatchObject([{ number: 7, pose: { flags: [] } }, { status: { state: 'warm', lost: 2 } }]);
  expect([losses.damagedLines, parser.foreignVersion]).toEqual([0, undefined]);
  expect(parse(line('pose 1 0 0 -1 1 0 0 0 0 8 0', 2))).toMatchObject({ messages: [], parser: { foreignVersion: 2 } });
});

test('gives no setup when one of its stations went missing', () => {
  const known = [line('known 0 model=1'), line('known 1 model=1')];
  expect(parse(known[0], line('setup known=2')).messages).toEqual([]);
  expect(parse(...known, line('setup known=2')).messages[0].setup.stations).toHaveLength(2);
});

test.each([
  'pose 1 NaN 0 0 1 0 0 0 0 8 0',
  'pose 1 0 0 0 0 0 0 0 0 8 0',
  'pose 1 0 0',
  'deck 1 0 abc',
  'pulses 1 0 1,2',
  'slot 99 model=1',
])('counts "%s" as damaged, though its checksum is right', (body) =>
  expect(parse(line(body))).toMatchObject({ messages: [], losses: { damagedLines: 1 } }),
);

test('for any bytes it neither throws nor gives a NaN, and then reads on', () => {
  const value = fc.constantFrom(
    '0',
    '1',
    '-1',
    '2',
    '0.5',
    '1e-7',
    '1e999',
    'NaN',
    '',
    'ff',
    '4294967295',
    '1,0,0',
    '0,0,0,1,0,0,0',
  );
  const key = fc.constantFrom(
    'model',
    'id',
    'first',
    'second',
    'place',
    'up',
    'diode',
    'totals',
    'rms',
    'known',
    '__proto__',
  );
  const kind = fc.constantFrom('pose', 'pulses', 'deck', 'slot', 'known', 'status', 'setup', 'note');
  const fields = fc.array(
    fc.oneof(
      value,
      fc.tuple(key, value).map((pair) => pair.join('=')),
    ),
    { maxLength: 14 },
  );
  const sealed = fc.tuple(kind, fields).map(([first, rest]) => line([first, ...rest].join(' ')));
  const noise = fc.uint8Array({ maxLength: 200 }).map((bytes) => Buffer.from(bytes).toString('latin1'));
  const property = fc.property(fc.array(fc.oneof(sealed, noise)), (pieces) => {
    const { messages, numbers, losses } = parse(...pieces, poseLine(77));
    expect(numbersIn([messages, losses]).every(Number.isFinite)).toBe(true);
    expect(numbers.at(-1)).toBe(77);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('keeps little of a line that never ends', () => {
  const { parser, numbers } = parse(...Array(200).fill('$P1 '.repeat(16_000)), poseLine(5), 'x'.repeat(1e6));
  expect(numbers).toEqual([5]);
  expect(parser.framer.rest.length).toBeLessThan(10_000);
});
