import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compose, invert, makePose, transformPoint } from '../../../host/math/pose.js';
import { fromRotationVector } from '../../../host/math/quaternion.js';
import { Random } from '../../../host/math/random.js';
import { rms } from '../../../host/math/statistics.js';
import { DEGREE } from '../../../host/math/units.js';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { column, largest, trackScene, unflagged, withReflections } from '../../support/tracking.js';

const rigOf = (points) => ({ sensors: points.map((position) => ({ position })) });
const scatter = (random, count, depth) =>
  Array.from({ length: count }, (_, i) => {
    const [bearing, radius] = [(2 * Math.PI * i) / count, random.uniform(0.03, 0.06)];
    return [radius * Math.cos(bearing), radius * Math.sin(bearing), random.uniform(-depth, depth)];
  });
const exact = (options) => makeScene({ noise: 0, distortion: false, range: 0.8, ...options });

it('holds a still VRduino at 1.4 m, tilted 35 degrees, to 1.4 mm with refined', async () => {
  const poses = await trackScene(makeScene({ range: 1.4, tilt: 35 * DEGREE }), 10, { method: 'refined' });
  expect(poses.length).toBeGreaterThan(1190);
  expect(rms(column(poses, 'mm'))).toBeLessThan(1.4);
});

it('holds it as well with the rigid homography, and ten times better than with the plain one', async () => {
  const error = async (method) =>
    rms(column(await trackScene(makeScene({ range: 1.4, tilt: 35 * DEGREE }), 5, { method }), 'mm'));
  expect(await error('rigid')).toBeLessThan(1.4);
  expect(await error('homography')).toBeGreaterThan(14);
});

it('is as steady with the rigid homography when the origin is a corner diode', async () => {
  const rig = rigOf([
    [0, 0.05, 0],
    [0.084, 0.05, 0],
    [0.084, 0, 0],
    [0, 0, 0],
  ]);
  const error = async (method) => rms(column(await trackScene(makeScene({ rig }), 5, { method }), 'mm'));
  expect(await error('rigid')).toBeLessThan(1.05 * (await error('refined')));
});

it.each(['rigid', 'refined'])('%s flags every flip of a far flat rig, and no pose of a near one', async (method) => {
  const far = await trackScene(makeScene({ range: 4, tilt: 20 * DEGREE }), 10, { method });
  expect(largest(far, 'degrees')).toBeGreaterThan(30);
  expect(unflagged(far).filter(({ degrees }) => degrees > 10)).toEqual([]);
  const near = await trackScene(makeScene({ range: 0.8, tilt: 35 * DEGREE }), 5, { method });
  expect(unflagged(near).length).toBe(near.length);
});

// Without noise, what remains is the rounding to ticks of 8 urad, which the homography magnifies.
describe.each([
  ['homography', 2],
  ['rigid', 0.5],
  ['refined', 0.3],
  ['tracked', 0.3],
])('%s', (method, mm) => {
  it.each([4, 5, 12])('solves %d diodes in a plane that is not z = 0', async (count) => {
    const rigFromPlane = makePose([0.02, -0.01, 0.03], fromRotationVector([0.2, -0.1, 1]));
    const rig = rigOf(scatter(new Random(count), count, 0).map((point) => transformPoint(rigFromPlane, point)));
    const poses = await trackScene(exact({ rig }), 0.3, { method });
    expect(poses.length).toBeGreaterThan(25);
    expect(largest(poses, 'mm')).toBeLessThan(mm);
  });

  it.each([0, 180])('solves a board exactly head-on, turned %d degrees', async (turn) => {
    const motion = () => makePose([0, 0, -0.8], fromRotationVector([0, 0, turn * DEGREE]));
    const poses = await trackScene(exact({ motion }), 0.3, { method });
    expect(poses.length).toBeGreaterThan(25);
    expect(largest(poses, 'mm')).toBeLessThan(mm * 2);
    expect(largest(poses, 'degrees')).toBeLessThan(2);
  });

  it('gives no pose when two diodes are swapped', async () => {
    const scene = exact({});
    const [a, b, c, d] = scene.rig.sensors;
    await expect(trackScene(scene, 1, { method, rig: { sensors: [b, a, c, d] } })).rejects.toThrow(/no fix/);
  });

  it('is unchanged by the order of the diodes, and follows a rigid motion of the world', async () => {
    const check = async (seed, order) => {
      const random = new Random(seed);
      const scene = makeScene({ stationCount: 2, motion: 'waved', noise: 0, distortion: false, seed });
      const movedFromWorld = makePose(random.normalVector(), random.rotation());
      const moved = {
        ...scene,
        rig: { sensors: order.map((index) => scene.rig.sensors[index]) },
        stations: scene.stations.map((s) => ({ ...s, worldFromStation: compose(movedFromWorld, s.worldFromStation) })),
        motion: (t) => compose(movedFromWorld, scene.motion(t)),
      };
      const [first, second] = [await trackScene(scene, 4, { method }), await trackScene(moved, 4, { method })];
      const byTime = new Map(first.map((pose) => [pose.t.toFixed(4), pose]));
      const gaps = second.flatMap(({ t, pose }) => {
        const twin = byTime.get(t.toFixed(4));
        return twin ? [Math.hypot(...compose(invert(compose(movedFromWorld, twin.pose)), pose).slice(0, 3))] : [];
      });
      expect(gaps.length).toBeGreaterThan(100);
      expect(gaps.length).toBeGreaterThan(0.95 * first.length);
      expect(rms(gaps)).toBeLessThan(mm * 1e-3);
    };
    const orders = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 });
    await fc.assert(fc.asyncProperty(fc.nat(1000), orders, check), { seed: 1, numRuns: 3 });
  });
});

describe.each(['refined', 'tracked'])('%s, on a rig that is not flat', (method) => {
  it.each([4, 6, 32])('solves %d diodes in any orientation', async (count) => {
    const random = new Random(count);
    const rig = rigOf(scatter(random, count, 0.04));
    for (let trial = 0; trial < 8; trial++) {
      const pose = makePose([random.normal(0.2), random.normal(0.2), -random.uniform(0.4, 1)], random.rotation());
      const poses = await trackScene(exact({ rig, motion: () => pose }), 0.15, { method });
      expect(poses.length).toBeGreaterThan(8);
      expect(largest(poses, 'mm')).toBeLessThan(0.5);
    }
  });
});

it('flags every refined pose that has taken the mirror image', async () => {
  const poses = await trackScene(makeScene({ range: 6, tilt: 20 * DEGREE }), 10, { method: 'refined' });
  expect(largest(poses, 'degrees')).toBeGreaterThan(20);
  expect(largest(unflagged(poses), 'degrees')).toBeLessThan(10);
});

it('keeps refined on the true hits among lasting false ones', async () => {
  const poses = await trackScene(withReflections(makeScene(), -0.012), 4, { method: 'refined' });
  expect(poses.length).toBeGreaterThan(470);
  expect(rms(column(poses, 'mm'))).toBeLessThan(2);
});
