import { expect, test } from 'vitest';
import { poseWriter } from '../../../host/formats/pose-writer.js';
import { bodyPose, checkReportOptions, predictPose, reportedPose } from '../../../host/model/reported-pose.js';
import { reportOf, UNSTATED } from '../outputs/support.js';

const HALF = Math.SQRT1_2;
const close = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));
/** At x = 1, facing +y, moving along x and turning left at 2 rad/s. */
const rig = reportOf({ t: 3, pose: [1, 0, 0, HALF, 0, 0, HALF], velocity: [1, 0, 0, 0, 0, 2] }).pose;
const AHEAD = [0.5, 0, 0, 1, 0, 0, 0];

test('a body ahead of the rig is carried round by its turning, and is less certain', () => {
  const body = bodyPose(rig, [0.5, 0, 0, HALF, HALF, 0, 0]);
  expect(body.pose).toEqual(close([1, 0.5, 0, 0.5, 0.5, 0.5, 0.5]));
  expect(body.velocity).toEqual(close([0, 0, 0, 0, 0, 2]));
  expect([body.sigma, body.sigmaRotation, body.flags]).toEqual([expect.closeTo(0.003 * Math.SQRT2, 6), 0.006, []]);
});

test('the tip of a long tool, or of a rig that may be mirrored, is rough, and is skipped as such', () => {
  const long = [3, 0, 0, 1, 0, 0, 0];
  expect(bodyPose(rig, long).flags).toEqual(['rough']);
  expect(bodyPose({ ...rig, flags: ['ambiguous'] }, AHEAD).sigma).toBeGreaterThan(0.5);
  expect([long, AHEAD].map((body) => reportedPose(rig, { body, skip: ['rough'] })?.t)).toEqual([undefined, 3]);
  expect(rig.flags).toEqual([]);
});

test("a prediction turns about the world's axes, and a body follows its arc", () => {
  const rolled = { ...rig, pose: [1, 0, 0, HALF, HALF, 0, 0], velocity: [1, 0, 0, 0, 0, 5 * Math.PI] };
  const later = predictPose(rolled, 0.1);
  expect([later.t, later.pose]).toEqual([3.1, close([1.1, 0, 0, 0.5, 0.5, 0.5, 0.5])]);
  expect(reportedPose(rolled, { predict: 0.1, body: AHEAD }).pose.slice(0, 3)).toEqual(close([1.1, 0.5, 0]));
  expect([predictPose(rig, 0.01).flags, later.flags]).toEqual([[], ['rough']]);
});

test('a pose that states nothing is not predicted, gains no sigma, and leaves its cells empty', () => {
  const plain = { ...rig, ...UNSTATED };
  expect([predictPose(plain, 0.01), bodyPose(plain, AHEAD).sigma]).toEqual([undefined, undefined]);
  const { header, line } = poseWriter('csv', { full: true, named: true });
  expect(header).toBe('t,x,y,z,qw,qx,qy,qz,rms,hits,flags,sigma,sigmaRotation,vx,vy,vz,wx,wy,wz,board\n');
  expect(line({ ...plain, board: 'a' })).toMatch(/,8,,,,,,,,,,a\n$/);
  expect(line(rig).split(',').slice(11, 19).map(Number)).toEqual([0.003, 0.006, 1, 0, 0, 0, 0, 2]);
  const [stated, unstated] = [rig, plain].map((pose) => JSON.parse(poseWriter('jsonl').line(pose)));
  expect(stated).toMatchObject({ sigma: 0.003, sigmaRotation: 0.006, velocity: rig.velocity });
  expect(Object.keys(unstated)).toEqual(['t', 'pose', 'rms', 'hits', 'flags']);
});

test.each([
  [{ predict: 10 }, /such as 0.01 for 10 ms/],
  [{ body: [0, 0, 0, 0, 0, 90, 0] }, /unit quaternion/],
  [{ skip: ['ruff'] }, /no flag is called ruff/],
])('refuses %j', (options, words) => expect(() => checkReportOptions(options)).toThrow(words));
