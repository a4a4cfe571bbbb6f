import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineParser } from '../../../host/board/protocol/parser.js';
import { LineWriter } from '../../../shared/protocol/line-writer.js';
import { PoseLines } from '../../../shared/protocol/pose-lines.js';
import { Fix, FLAG_INERTIAL, FLAG_ROUGH } from '../../../shared/track/fix.js';

const VELOCITY = [0.25, -1.5, 3, -0.5, 12, 0.004];

function fixAt(position, more = {}) {
  const fix = Object.assign(new Fix(), { rms: 35e-6, hits: 8, sigma: 0.0042, sigmaRotation: 0.031, ...more });
  Object.assign(fix.time, { whole: 86400, fraction: 0.000345 });
  fix.flags = FLAG_ROUGH | FLAG_INERTIAL;
  fix.worldFromRig.setPose([...position, 0.8, 0, -0.6, 0]);
  fix.velocity.set(VELOCITY);
  return fix;
}

function written(write) {
  const out = new LineWriter(1024);
  write(new PoseLines(out));
  return Buffer.from(out.buffer.subarray(0, out.length));
}

const frameOf = (fix) => written((lines) => lines.writeFrame(fix, 0.0016));
const POSE = { t: 86400.000345, rms: 35e-6, hits: 8, flags: ['rough', 'inertial'] };
const UNCERTAINTY = { sigma: 0.0042, sigmaRotation: 0.031, velocity: VELOCITY };

test('a frame fills one USB packet, has no control character, and gives the whole pose back', () => {
  const frame = frameOf(fixAt([0.25, -0.05, -1.3]));
  expect([frame.length, [...frame].filter((byte) => byte < 128)]).toEqual([63, [64, 10]]);
  const pose = { ...POSE, pose: [0.25, -0.05, -1.3, 0.8, 0, -0.6, 0], ...UNCERTAINTY };
  expect(new LineParser().push(frame)).toEqual([{ kind: 'pose', pose, number: 0, age: 0.0016 }]);
});

test('a full line is the released line with more fields', () => {
  const lineOf = (full) => `${written((lines) => Object.assign(lines, { full }).onFix(fixAt([1, 2, 3])))}`;
  expect(lineOf(true).startsWith(`${lineOf(false).split('*')[0]} `)).toBe(true);
  expect(new LineParser().push(Buffer.from(lineOf(true)))[0].pose).toMatchObject(UNCERTAINTY);
  expect(new LineParser().push(Buffer.from(lineOf(false)))[0].pose).toEqual({
    ...POSE,
    pose: [1, 2, 3, 0.8, 0, -0.6, 0],
  });
});

test('any position comes back to a micrometre: in a line when no frame can hold it', () => {
  const metres = fc.double({ min: -500, max: 500, noNaN: true });
  const property = fc.property(fc.tuple(metres, metres, metres), (position) => {
    const [{ pose }] = new LineParser().push(frameOf(fixAt(position)));
    for (const axis of [0, 1, 2]) expect(Math.abs(pose.pose[axis] - position[axis])).toBeLessThan(1e-6);
    expect(pose).toMatchObject(UNCERTAINTY);
  });
  fc.assert(property, { seed: 1 });
});

test('a pose with a NaN is dropped, and its number shows that', () => {
  const parser = new LineParser();
  const fixes = [fixAt([0, 0, 0]), fixAt([0, 0, 0], { sigma: Number.NaN }), fixAt([0, 0, 0])];
  const messages = parser.push(written((lines) => fixes.map((fix) => lines.writeFrame(fix, 0))));
  expect([messages.map(({ number }) => number), parser.losses.poses]).toEqual([[0, 2], 1]);
});

test('a frame with any bit changed or any byte lost is counted, and spoils no other', () => {
  const frame = frameOf(fixAt([1, 2, 3]));
  for (let at = 0; at < frame.length - 1; at++) {
    const flipped = [0, 1, 2, 3, 4, 5, 6].map((bit) => frame.map((byte, i) => (i === at ? byte ^ (1 << bit) : byte)));
    for (const damaged of [...flipped, frame.filter((_, i) => i !== at)]) {
      const parser = new LineParser();
      const { length } = parser.push(Buffer.concat([frame, damaged, Buffer.from('>'), frame]));
      expect([length, parser.losses.damagedLines > 0], `byte ${at}`).toEqual([2, true]);
    }
  }
});

test('the pieces of a line are joined around what the REPL prints, wherever the reads end', () => {
  const line = `${written((lines) => lines.onFix(fixAt([1, 2, 3])))}`;
  const pieces = `${line.slice(0, 30)}\x1e\r\x1b[Jprinted\r\n>\x1f${line.slice(30, 70)}\x1e\x1f${line.slice(70)}`;
  // The board restarts after the first piece of another.
  const bytes = Buffer.from(`${pieces}${line.slice(0, 30)}\x1ebanner\r\n${line}`);
  for (let cut = 0; cut < bytes.length; cut++) {
    const parser = new LineParser();
    const messages = [bytes.subarray(0, cut), bytes.subarray(cut)].flatMap((part) => parser.push(part));
    expect([messages.length, parser.losses.damagedLines]).toEqual([2, 1]);
  }
});
