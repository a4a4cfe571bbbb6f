import { expect, it } from 'vitest';
import { LineParser } from '../../../host/board/protocol/parser.js';
import { openVirtualBoard } from '../../../host/board/virtual/virtual-board.js';
import { positionOf } from '../../../host/math/pose.js';
import { rms } from '../../../host/math/statistics.js';
import { distance } from '../../../host/math/vector.js';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';

async function listen(options, typed = '') {
  const board = openVirtualBoard({ speed: Number.POSITIVE_INFINITY, ...options });
  const parser = new LineParser();
  const messages = [];
  board.write(typed);
  for await (const bytes of board) messages.push(...parser.push(bytes));
  return (kind) => messages.filter((message) => message.kind === kind);
}

// Version 1 is calibrated after 3.2 s. Two version 2 stations are both in view for the first 4 s, and four are thinned.
it.each([
  [1, 1, 3.9, 119],
  [1, 2, 3.9, 119],
  [2, 2, 2, 198],
  [2, 4, 3.9, 140],
])('tracks version %i with %i stations in the world of the scene', async (version, stationCount, from, rate) => {
  const scene = makeScene({ version, stationCount, motion: 'waved' });
  const said = await listen({ scene, seconds: from + 1.1 });
  const poses = said('pose').flatMap(({ pose }) => (pose.t > from && pose.t <= from + 1 ? [pose] : []));
  expect(poses.length).toBeGreaterThanOrEqual(rate);
  expect(rms(poses.map(({ t, pose }) => distance(positionOf(pose), positionOf(scene.motion(t)))))).toBeLessThan(0.003);
  expect(said('setup')[0].setup.stations).toHaveLength(stationCount > 1 ? stationCount : 0);
});

it('reports every second in the dark', async () => {
  const said = await listen({ scene: { ...makeScene({}), hidden: () => true }, seconds: 3.5 });
  expect(said('status').map(({ status }) => [Math.floor(status.t), status.state])).toEqual([
    [1, 'dark'],
    [2, 'dark'],
    [3, 'dark'],
  ]);
});

it("obeys the module's calls", async () => {
  const said = await listen({ seconds: 1 }, '\x10require("pharos").raw(true)\n\x10require("pharos").describe()\n');
  expect(said('setup')).toHaveLength(2);
  expect(said('pulses').flatMap(({ pulses }) => pulses).length).toBeGreaterThan(940);
  expect((await listen({ seconds: 1 }, 'require("pharos").serial(false)\n'))('pose')).toEqual([]);
});

it('never runs ahead of its speed', async () => {
  const started = performance.now();
  await listen({ seconds: 1, speed: 4 });
  expect(performance.now() - started).toBeGreaterThan(230);
});
