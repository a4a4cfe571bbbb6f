import { describe, expect, it } from 'vitest';
import { calibrateFrame } from '../../../../host/calibrate/frame/calibrate-frame.js';
import { findMarks } from '../../../../host/calibrate/frame/marks.js';
import { scaledPose } from '../../../../host/calibrate/lighthouse/scale.js';
import { compose, identityPose, invert, makePose, positionOf, rotationOf } from '../../../../host/math/pose.js';
import { angleBetween, fromRotationVector } from '../../../../host/math/quaternion.js';
import { Random } from '../../../../host/math/random.js';
import { DEGREE } from '../../../../host/math/units.js';
import { add, distance, subtract, unit } from '../../../../host/math/vector.js';
import { makeScene } from '../../../../host/simulate/lighthouse/index.js';

const { rig, stations: truth } = makeScene({ stationCount: 2 });
const [ORIGIN, ALONG, SIDE, DESK] = [
  [0, 0, 0],
  [1.5, 0, 0],
  [0.3, -1.2, 0],
  [-0.5, 0.8, 0.75],
];
const ELSEWHERE = makePose([1, -2, 0.5], fromRotationVector([0.4, -0.3, 2]));

/** 2 s of carrying and 3 s of rest for each place, in a frame that is `oldFromTrue` and `size` times too large. */
function pathThrough(places, { oldFromTrue = ELSEWHERE, size = 1, rangeNoise = 0, flags = [] } = {}) {
  const random = new Random(1);
  const inOld = (pose) => scaledPose(compose(oldFromTrue, pose), size);
  const poses = Array.from({ length: places.length * 300 }, (_, i) => {
    const [t, leg] = [i / 60, Math.floor(i / 300)];
    const [from, to] = [places[leg - 1] ?? [0, 0, 1], places[leg]];
    const share = Math.min((t - 5 * leg) / 2, 1);
    const place = add(add(from, subtract(to, from), share), [0, 0, share * (1 - share)]);
    const sight = unit(subtract(place, positionOf(truth[0].worldFromStation)));
    const noisy = add(add(place, random.normalVector(2e-4)), sight, random.normal(rangeNoise));
    return { t, pose: inOld(makePose(noisy, [1, 0, 0, 0])), rms: 0, hits: 8, flags };
  });
  const known = truth.map((station) => ({ ...station, worldFromStation: inOld(station.worldFromStation) }));
  return { poses, rig, known, seen: known };
}

const calibrate = (places, scene, options) => calibrateFrame(findMarks(pathThrough(places, scene)), options);
const taped = (metres, to = 2) => ({ from: 1, to, metres });

function expectTrueRoom({ stations }, metres = 0.001) {
  for (const [i, { worldFromStation }] of stations.entries()) {
    expect(distance(positionOf(worldFromStation), positionOf(truth[i].worldFromStation))).toBeLessThan(metres);
    expect(angleBetween(rotationOf(worldFromStation), rotationOf(truth[i].worldFromStation))).toBeLessThan(
      metres * 20 * DEGREE,
    );
  }
}

describe('three marks', () => {
  it.each([
    ['right', SIDE],
    ['left', [0.3, 1.2, 0]],
  ])('give the origin, x and z up, with the third to the %s', (_, side) => {
    const found = calibrate([ORIGIN, ALONG, side]);
    expectTrueRoom(found);
    expect(found.summary).toMatchObject({ verdict: 'good', upFrom: 'marks', scale: 1, warnings: [] });
  });

  it('take the scale from taped distances, for the rig too', () => {
    const distances = [taped(1.5), taped(distance(ORIGIN, SIDE), 3)];
    const found = calibrate([ORIGIN, ALONG, SIDE], { size: 1.007 }, { distances });
    expectTrueRoom(found);
    expect(found.summary.verdict).toBe('good');
    expect(found.rig.sensors[0].position[0] / rig.sensors[0].position[0]).toBeCloseTo(1 / 1.007, 3);
  });

  it('are noticed through the range noise of one station', () => {
    expectTrueRoom(calibrate([ORIGIN, ALONG, SIDE], { rangeNoise: 0.015 }), 0.015);
  });

  it('count a board that was set straight once, where it ended', () => {
    expectTrueRoom(calibrate([[0.02, 0.01, 0], ORIGIN, ALONG, SIDE]));
  });

  it("are those of the rig's body, at their height above the floor", () => {
    const path = { ...pathThrough([ORIGIN, ALONG, SIDE]), rig: { ...rig, body: [0.1, 0, -0.2, 1, 0, 0, 0] } };
    const [{ worldFromStation }] = calibrateFrame(findMarks(path), { height: 0.03 }).stations;
    expect(
      distance(positionOf(worldFromStation), add(positionOf(truth[0].worldFromStation), [-0.1, 0, 0.23])),
    ).toBeLessThan(0.001);
  });

  it("place a lone station that has no file, from poses in the station's own frame", () => {
    const path = pathThrough([ORIGIN, ALONG, SIDE], { oldFromTrue: invert(truth[0].worldFromStation) });
    const [world, other] = truth.map((station) => ({ ...station, worldFromStation: undefined }));
    const found = calibrateFrame(findMarks({ ...path, known: [], seen: [world, other], world }));
    expect(found.summary.warnings).toEqual([expect.stringContaining(`${other.id} is in the light but has no place`)]);
    expect(found.stations).toHaveLength(1);
    expectTrueRoom(found);
  });
});

it('keeps the old way up with two marks, and says so', () => {
  const found = calibrate([ORIGIN, ALONG], { oldFromTrue: makePose([1, 2, 3], fromRotationVector([0, 0, 1])) });
  expectTrueRoom(found);
  expect(found.summary).toMatchObject({ verdict: 'doubtful', warnings: [expect.stringMatching(/takes three marks/)] });
});

it('names a rest on a desk, with advice that works', () => {
  const path = pathThrough([DESK, ORIGIN, ALONG, SIDE]);
  let at: number[] = [];
  try {
    calibrateFrame(findMarks(path));
  } catch ({ message }) {
    at = /Without mark 1 .* --at ([\d.,]+)\.$/.exec(message)[1].split(',').map(Number);
  }
  expectTrueRoom(calibrateFrame(findMarks(path, at)));
});

it.each([
  ['a mark on a thick book', [ORIGIN, ALONG, [0.3, -1, 0.1]], {}, /leans by 5\.\d degrees/],
  ['a distance that is 3 % long', [ORIGIN, ALONG, SIDE], { distances: [taped(1.545)] }, /3\.0 % apart/],
  ['distances that disagree', [ORIGIN, ALONG, SIDE], { distances: [taped(1.51), taped(1.23, 3)] }, /no one scale/],
])('doubts %s', (_, places, options, message) => {
  expect(calibrate(places, {}, options).summary).toMatchObject({
    verdict: 'doubtful',
    warnings: [expect.stringMatching(message)],
  });
});

it.each([
  ['a third mark on a desk', () => calibrate([ORIGIN, ALONG, DESK]), /leans by/],
  ['marks on one line', () => calibrate([ORIGIN, ALONG, [0.7, 0.02, 0]]), /one line/],
  ['an x mark beside the origin', () => calibrate([ORIGIN, [0.07, 0, 0], SIDE]), /too near/],
  ['stations that disagree', () => calibrate([ORIGIN, ALONG, SIDE], { flags: ['conflict'] }), /calibrate stations/],
  [
    'a distance in centimetres',
    () => calibrate([ORIGIN, ALONG], {}, { distances: [taped(150)] }),
    /centimetres: give 1.5,/,
  ],
  ['a distance to no mark', () => calibrate([ORIGIN, ALONG], {}, { distances: [taped(1, 3)] }), /from 1 to 2/],
  ['a time with no pose', () => findMarks(pathThrough([ORIGIN]), [99]), /no pose at 99/],
  [
    'a rig that never rests',
    () =>
      findMarks({
        ...pathThrough([ORIGIN], { oldFromTrue: identityPose() }),
        poses: pathThrough([ORIGIN]).poses.slice(0, 150),
      }),
    /never came to rest/,
  ],
])('refuses %s', (_, work, message) => {
  expect(work).toThrow(message);
});
