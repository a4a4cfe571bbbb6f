import { expect, it } from 'vitest';
import { acting, makeRoom, TOOL_TIP } from '../../../../host/board/virtual/room.js';
import { calibrateBody, fitPivot } from '../../../../host/calibrate/body/calibrate-body.js';
import { compose, makePose, positionOf } from '../../../../host/math/pose.js';
import { fromRotationVector } from '../../../../host/math/quaternion.js';
import { Random } from '../../../../host/math/random.js';
import { distance } from '../../../../host/math/vector.js';
import { hurried, walkOf } from '../../../support/simulated-walk.js';

const room = makeRoom();
const pivot = acting(room, 'pivot').motion;

function calibrate(motion, rig = room.rig) {
  const random = new Random(1);
  const noise = () => makePose(random.normalVector(5e-4), fromRotationVector(random.normalVector(0.004)));
  const poses = Array.from({ length: 150 }, (_, i) => ({
    t: i / 10,
    pose: compose(motion(i / 10), noise()),
  }));
  return fitPivot(poses, rig);
}

it("finds the tip, passes over the way there, and keeps the body's old axes", () => {
  const old = makePose([0, 0, 0], [0, 1, 0, 0]);
  const { rig, summary } = calibrate((t) => (t < 3 ? room.motion(t) : pivot(t)), { ...room.rig, body: old });
  expect(summary.verdict).toBe('good');
  expect(distance(positionOf(rig.body), TOOL_TIP)).toBeLessThan(Math.min(0.001, 2 * summary.sigma));
  expect(rig.body.slice(3)).toEqual([0, 1, 0, 0]);
});

it('is not biased by a quick swing, with or without a stations file', () => {
  for (const stations of [room.stations, []]) {
    const { rig } = calibrateBody(walkOf(hurried(acting(room, 'pivot'), 3), 3, { stations }));
    expect(distance(positionOf(rig.body), TOOL_TIP)).toBeLessThan(5e-4);
  }
});

it('doubts a tip that slides', () => {
  const { summary } = calibrate((t) => compose([0.003 * t, 0, 0, 1, 0, 0, 0], pivot(t)));
  expect(summary.warnings.join()).toMatch(/from sliding/);
});

it.each([
  ['a turn about one axis', (t) => makePose([0, 0, 1], fromRotationVector([0, 0, Math.sin(t)])), /swung by only/],
  ['a walk', room.motion, /distance from the pivot/],
])('refuses %s', (_, motion, message) => {
  expect(() => calibrate(motion)).toThrow(message);
});
