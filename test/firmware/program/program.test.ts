import { describe, expect, it } from 'vitest';
import { KNOWN_ANSWER_VERSION_1, KNOWN_ANSWER_VERSION_2, KnownCase } from '../../../firmware/program/known-case.js';
import { AMPLE_ROOM, CLOCK_HZ, TRANSMIT_BYTES } from '../../../firmware/program/layout.js';
import { LineParser } from '../../../host/board/protocol/parser.js';
import { SimulatedBoard } from '../../../host/board/virtual/simulated-board.js';
import { positionOf } from '../../../host/math/pose.js';
import { distance } from '../../../host/math/vector.js';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';

function bench(version) {
  const scene = makeScene({ version, motion: 'waved', stationCount: version, distortion: false });
  const board = new SimulatedBoard(scene, version === 2 ? scene.stations : []);
  const parser = new LineParser();
  const run = (seconds, room = () => AMPLE_ROOM) => {
    const messages = [];
    for (const end = board.seconds + seconds; board.seconds < end; ) {
      const bytes = board.step(room());
      messages.push(...parser.push(bytes).map((message) => ({ ...message, arrived: board.seconds })));
    }
    const of = (kind) => messages.filter((message) => message.kind === kind);
    return { poses: of('pose'), statuses: of('status').map(({ status }) => status) };
  };
  const errorOf = ({ pose }) => distance(positionOf(pose.pose), positionOf(scene.motion(pose.t)));
  return { board, parser, run, errorOf };
}

it('has the double-precision answers to its known case', () => {
  expect([1, 2].map((version) => new KnownCase(version).solve())).toEqual([
    KNOWN_ANSWER_VERSION_1,
    KNOWN_ANSWER_VERSION_2,
  ]);
});

describe.each([1, 2])('with version %i', (version) => {
  it('loses nothing when it is not polled for 100 ms', () => {
    const { board, parser, run } = bench(version);
    const steady = run(2).poses.filter(({ pose }) => pose.t >= 1).length;
    board.wait(CLOCK_HZ / 10);
    const { poses, statuses } = run(1);
    expect(poses.length).toBeGreaterThan(steady * 1.05);
    expect(statuses.at(-1)).toMatchObject({ state: 'fix', lost: 0, gaps: 0, unsent: 0 });
    expect(parser.losses.poses).toBe(0);
  });

  it.each([0.6, 2, 30])('counts the loss after %f s with no poll, and goes on at the right time', (seconds) => {
    const { board, run, errorOf } = bench(version);
    run(1);
    board.wait(Math.round(CLOCK_HZ * seconds));
    const resumed = board.seconds;
    const { poses, statuses } = run(1.1);
    expect(statuses.at(-1).gaps).toBeGreaterThan(0);
    expect(statuses.at(-1).lost).toBeGreaterThan(250);
    expect(poses.find(({ pose }) => pose.t > resumed).arrived - resumed).toBeLessThan(0.2);
    expect(Math.max(...poses.map(errorOf))).toBeLessThan(0.05);
  });
});

it('gives a console at 9600 baud whole lines, fresh poses and every status, and counts the rest', () => {
  const { board, parser, run } = bench(1);
  let busyUntil = 0;
  const room = () => {
    if (board.seconds < busyUntil) return 0;
    busyUntil = board.seconds + Math.min(board.program.outbox.lines.length, TRANSMIT_BYTES) / 960;
    return TRANSMIT_BYTES;
  };
  const { poses, statuses } = run(2.9, room);
  expect(statuses).toHaveLength(2);
  expect(statuses[1].unsent).toBeGreaterThan(200);
  expect(poses.length).toBeGreaterThan(5);
  expect(poses.slice(1).every(({ pose, arrived }) => arrived - pose.t < 0.3)).toBe(true);
  expect(parser.losses.damagedLines).toBe(0);
});

it('writes nothing with the serial output off, and still keeps the latest pose', () => {
  const { board, run } = bench(1);
  board.program.outbox.enabled = false;
  expect(run(1.5)).toEqual({ poses: [], statuses: [] });
  expect(board.program.pose[10] + board.program.pose[11]).toBeGreaterThan(1.48);
  board.program.outbox.enabled = true;
  expect(run(1).statuses[0].unsent).toBe(0);
});
