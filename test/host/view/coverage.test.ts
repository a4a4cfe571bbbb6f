import { expect, test } from 'vitest';
import { identityPose, makePose } from '../../../host/math/pose.js';
import { fromRotationVector } from '../../../host/math/quaternion.js';
import { add } from '../../../host/math/vector.js';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { Coverage } from '../../../host/view/coverage.js';

const at = (position, tilt = 0) => makePose(position, fromRotationVector([tilt, 0, 0]));
const seeing = (worldFromStation, index) => ({ name: `S${index}`, worldFromStation, sight: [1, 1, 1, 1] });
const room = makeScene({ stationCount: 2 }).stations.map(({ worldFromStation }, index) =>
  seeing(worldFromStation, index),
);

test.each([
  ['a room', 2, room, [0.1, 0.1, 1]],
  ["a lone station's frame", 1, [seeing(identityPose(), 0)], [0.1, 0, -1.4]],
])('someone who does as told in %s gets to enough, and only at the end', (_, upAxis, stations, start) => {
  const coverage = Object.assign(new Coverage(), { upAxis });
  const lift = [0, 0, 0].with(upAxis, 0.2);
  const reports = [coverage.update([at(start)], stations)];
  while (reports.at(-1).next && reports.length < 20) {
    const { next } = reports.at(-1);
    reports.push(coverage.update([at(add(next, lift, -1)), at(add(next, lift))], stations));
  }
  expect(reports.at(-1)).toMatchObject({ advice: expect.stringMatching(/tilt/), share: 0.8, cellCount: 18 });
  expect(reports.map(({ share }) => share)).toEqual(reports.map(({ share }) => share).sort((a, b) => a - b));
  expect(coverage.update([at(start, 0.7)], stations)).toMatchObject({
    share: 1,
    advice: expect.stringMatching(/enough/),
  });
});

test('counts nothing while only one of two stations sees the board', () => {
  const report = new Coverage().update([at([0, 0, 1])], [room[0], { ...room[1], sight: [0, 0, 0, 0] }]);
  expect(report).toMatchObject({ share: 0, cellCount: 0, advice: expect.stringMatching(/two stations see/) });
});

test('gives directions as the user faces a station', () => {
  const [coverage, stations] = [new Coverage(), [seeing(identityPose(), 0)]];
  const adviceAt = (x, z) => coverage.update([at([x, 0, z])], stations);
  adviceAt(0.25, -2.25);
  const { next, advice } = adviceAt(0.25, -2.75);
  // Facing the station along +z with y up, +x is to the left.
  expect(Math.abs(next[0] - 0.25)).toBe(0.5);
  expect(advice).toContain(`0.5 m to the ring, to your ${next[0] > 0.25 ? 'left' : 'right'} as you face station S0`);
});
