import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError, NoAnswerError } from '../../../host/errors.js';
import { compose, invert, makePose, transformPoint } from '../../../host/math/pose.js';
import { Random } from '../../../host/math/random.js';
import { median, quantile, rms } from '../../../host/math/statistics.js';
import { add, distance, scale } from '../../../host/math/vector.js';
import { simulateCeiling } from '../../../host/simulate/ceiling/simulate-ceiling.js';
import { cameraOfUnit } from '../../../host/solve/resection/camera.js';
import { resect } from '../../../host/solve/resection/resect.js';
import { Survey } from '../../../host/solve/resection/survey.js';
import { lacksData } from '../../support/needs.js';
import { GUESSES, poseFromTable } from './guess-table.js';
import { AERIAL_CENTRE, recording, starryNightErrors } from './recordings.js';
import {
  cloud,
  columnsOf,
  mapped,
  named,
  pinhole,
  poseError,
  room,
  rowsOf,
  scaledCameras,
  shuffled,
  stereo,
  viewsOf,
} from './scenes.js';

const solve = ({ rows, cameras, truth }, options) => resect(columnsOf(rows), cameras, truth, options);
const errorsOf = ({ poses }, truth) =>
  poses.map(({ frame, pose }) => poseError(pose, truth[frame].pose ?? truth[frame]));

function ceiling(options) {
  const { sightings, units, truth } = simulateCeiling({ observations: 200, ...options });
  return { survey: [sightings, units.map(cameraOfUnit), truth.beacons], truth: truth.poses };
}

describe('resect from nothing', () => {
  it.each([
    ['one camera and four flat beacons', [pinhole()], 4, 0],
    ['one distorted camera', [pinhole('0', undefined, { k1: -0.2, k2: 0.05, skew: 2 })], 6, 0.3],
    ['a stereo pair and three beacons', stereo(), 3, 0.3],
  ])('finds the exact pose of %s, in any orientation', (_, cameras, count, depth) => {
    const property = fc.property(fc.integer(), (seed) => {
      const random = new Random(seed);
      const motion = makePose(random.normalVector(5), random.rotation());
      const corners = [
        [-1, -1, 0],
        [1, -1, 0],
        [1, 1, 0],
        [-1, 1, 0],
        [0, 0, 0],
        [0, 1, 0],
      ];
      const places = cloud(random, count, depth).map((jitter, i) => add(scale(corners[i], 0.4), jitter, 0.4));
      const truth = mapped(named(places), (position) => transformPoint(motion, position));
      const poses = viewsOf(random, 1).map((view) => compose(motion, view));
      expect(errorsOf(solve({ rows: rowsOf(poses, cameras, truth), cameras, truth }), poses)[0]).toBeLessThan(1e-7);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('solves a rig whose cameras see one beacon each', () => {
    const random = new Random(4);
    const cameras = Array.from({ length: 5 }, (_, i) =>
      pinhole(`${i}`, makePose(random.normalVector(0.2), random.rotation())),
    );
    const pose = makePose([1, 2, 3], random.rotation());
    const truth = named(
      cameras.map(({ rigFromCamera }) => transformPoint(compose(pose, rigFromCamera), [0.2, -0.1, 2])),
    );
    const rows = rowsOf([pose], cameras, truth, { sees: (_, beacon, camera) => beacon === camera });
    expect(errorsOf(solve({ rows, cameras, truth }), [pose])[0]).toBeLessThan(1e-7);
  });

  it("succeeds wherever the paper's table of guesses does, and under a ceiling turned any way", () => {
    const { survey, truth } = ceiling({ observations: 60 });
    const indexed = new Survey(...survey);
    const cold = resect(...survey, { cold: true });
    expect(GUESSES).toHaveLength(120);
    expect(cold.poses).toHaveLength(60);
    for (const [frame, { pose, sigma }] of cold.poses.entries()) {
      expect(poseError(pose, poseFromTable(indexed, frame, cold.noise))).toBeLessThan(sigma / 10);
    }
    const flip = makePose([50, 0, 0], [0, 1, 0, 0]);
    const flipped = mapped(survey[2], (position) => transformPoint(flip, position));
    const poses = truth.map(({ pose }) => compose(flip, pose));
    expect(Math.max(...errorsOf(resect(survey[0], survey[1], flipped, { cold: true }), poses))).toBeLessThan(0.02);
  });
});

describe('resect', () => {
  it('states uncertainties that match the true errors, and estimates the noise', () => {
    const { survey, truth } = ceiling();
    const { poses, noise } = resect(...survey);
    expect(noise / 12e-6).toBeCloseTo(1, 0.7);
    const ratios = poses.map(({ frame, pose, sigma }) => distance(pose, truth[frame].pose) / sigma);
    expect(rms(ratios)).toBeCloseTo(1, 0.5);
    expect(Math.max(...ratios)).toBeLessThan(3.5);
  });

  it.each([false, true])('rejects outliers, one in five (cold: %s)', (cold) => {
    const { survey, truth } = ceiling({ wild: 0.2 });
    const found = resect(...survey, { cold });
    expect(found.poses.length).toBeGreaterThan(192);
    const off = found.poses.map(({ frame, pose, sigma }) => distance(pose, truth[frame].pose) / sigma);
    expect(quantile(off, 0.99)).toBeLessThan(3.5);
    expect(quantile(errorsOf(found, truth), 0.97)).toBeLessThan(0.01);
    const total = (key) => found.poses.reduce((sum, pose) => sum + pose[key], 0);
    expect(total('rejected') / (total('rejected') + total('hits'))).toBeCloseTo(0.2, 1);
  });

  it('rejects an outlier in a lone frame', () => {
    const scene = room({ cameras: [pinhole()], frames: 1 });
    scene.rows[3].u += 25;
    const found = solve(scene);
    expect(found.poses[0]).toMatchObject({ hits: 11, rejected: 1 });
    expect(errorsOf(found, scene.poses)[0]).toBeLessThan(0.01);
  });

  it('solves for velocity when sightings have their own times', () => {
    const { survey, truth } = ceiling({ timed: true, noise: 1e-6 });
    const [sightings, ...rest] = survey;
    const moving = resect({ ...sightings, t: sightings.t.map((t) => t + 1.7e9) }, ...rest);
    const still = resect({ ...sightings, t: undefined }, ...rest);
    expect(moving.poses).toHaveLength(200);
    expect(median(errorsOf(moving, truth))).toBeLessThan(median(errorsOf(still, truth)) / 10);
    for (const key of ['velocity', 'angularVelocity']) {
      expect(median(moving.poses.map((pose, i) => distance(pose[key], truth[i][key])))).toBeLessThan(0.03);
    }
    expect(moving.poses[7].t - 1.7e9).toBeCloseTo(truth[7].t, 5);
  });

  it('says so when too few timed sightings leave the velocity out', () => {
    const scene = room({ cameras: [pinhole()], frames: 1, noise: 0, sees: (_, beacon) => beacon < 5 });
    const [pose] = solve({ ...scene, rows: scene.rows.map((row, i) => ({ ...row, t: i / 1000 })) }).poses;
    expect(pose.flags).toEqual(['no-velocity']);
    expect(pose.velocity).toBeUndefined();
  });

  it('follows three sightings from the last pose, flagged, and refuses them without one', () => {
    const scene = room({ cameras: [pinhole()], frames: 1, noise: 0, sees: (_, beacon) => beacon < 3 });
    expect(() => solve(scene)).toThrow(/ambiguous/);
    const found = solve(scene, { start: compose(scene.poses[0], [0.02, 0, 0, 1, 0, 0, 0]) });
    expect(found.poses[0].flags).toEqual(['ambiguous']);
    expect(errorsOf(found, scene.poses)[0]).toBeLessThan(1e-4);
  });

  it("never gives a far flat target's mirrored pose without a flag", () => {
    const random = new Random(5);
    const truth = named([
      [-0.1, -0.1, 0],
      [0.1, -0.1, 0],
      [0.1, 0.1, 0],
      [-0.1, 0.1, 0],
      [0, 0.03, 0],
    ]);
    const poses = viewsOf(random, 200, [0, 0, 0], 4, 3);
    const cameras = [pinhole()];
    const found = solve({ rows: rowsOf(poses, cameras, truth, { random, noise: 0.3 }), cameras, truth });
    const wrong = found.poses.filter(({ frame, pose, sigma }) => distance(pose, poses[frame]) > 5 * sigma);
    expect(wrong.length).toBeGreaterThan(3);
    expect(wrong.filter(({ flags }) => !flags.includes('ambiguous'))).toEqual([]);
  });
});

describe('weak geometry', () => {
  const line = [0, 1, 2, 3, 4, 5].map((i) => [0.2 * i - 0.5, 0.1 * i, 0.05 * i]);

  it.each([0, 0.3])('refuses beacons on one line by name (noise %d)', (noise) => {
    for (const cameras of [stereo(), [pinhole()]]) {
      expect(() => solve(room({ positions: line, noise, cameras }))).toThrow(/one line \(collinear\)/);
    }
  });

  it('refuses a narrow cone by name, and reports a worse condition the narrower it is', () => {
    const [wide, narrow, tiny] = [1, 0.2, 0.004].map((size) =>
      room({ cameras: [pinhole()], positions: cloud(new Random(1), 8).map((position) => scale(position, size)) }),
    );
    expect(solve(narrow).poses[0].condition).toBeGreaterThan(4 * solve(wide).poses[0].condition);
    expect(() => solve(tiny)).toThrow(/ill-conditioned/);
  });

  it('names the frames with too few beacons, and solves the rest', () => {
    const found = solve(room({ frames: 3, sees: (frame, beacon) => frame !== 1 || beacon < 2 }));
    expect(found.refused).toEqual([{ frame: '1', reason: 'too-few-beacons' }]);
    expect(found.poses.map(({ frame }) => frame)).toEqual(['0', '2']);
  });

  it('refuses sightings that fit nothing', () => {
    const scene = room();
    const rows = scene.rows.map((row) => ({
      ...row,
      u: scene.random.uniform(0, 640),
      v: scene.random.uniform(0, 480),
    }));
    expect(() => solve({ ...scene, rows })).toThrow(NoAnswerError);
  });

  it('does not pass beacons in mm with cameras in m in silence', () => {
    const scene = room();
    const attempt = () => {
      throw new Error(solve({ ...scene, truth: mapped(scene.truth, (position) => scale(position, 1000)) }).warnings);
    };
    expect(attempt).toThrow(/one unit/);
  });

  it('refuses an unknown camera, warns of an unknown beacon, and takes 7.0 for 7', () => {
    const scene = room({ frames: 2 });
    expect(() => solve({ ...scene, cameras: [scene.cameras[0]] })).toThrow(InputError);
    expect(solve({ ...scene, truth: scene.truth.slice(1) }).warnings).toEqual([
      expect.stringMatching(/beacon 0,.* 4 sightings/),
    ]);
    const rows = scene.rows.map((row) => ({ ...row, beacon: `${row.beacon}.0` }));
    expect(solve({ ...scene, rows })).toEqual(solve(scene));
  });
});

describe('invariance', () => {
  it('is unchanged by a rigid motion to survey coordinates, by millimetres, and by reordering', () => {
    const property = fc.property(fc.integer(), (seed) => {
      const scene = room({ seed, frames: 4 });
      const { random, rows, cameras, truth } = scene;
      rows[5].u += 80;
      const plain = solve(scene).poses;
      const motion = makePose(add([1e6, 4e6, 0], random.normalVector(100)), random.rotation());
      const moved = solve({ ...scene, truth: mapped(truth, (position) => transformPoint(motion, position)) }).poses;
      const inMillimetres = mapped(truth, (position) => scale(position, 1000));
      const scaled = solve({ rows, cameras: scaledCameras(cameras, 1000), truth: inMillimetres }).poses;
      const mixed = solve({
        rows: shuffled(rows, random),
        cameras: shuffled(cameras, random),
        truth: shuffled(truth, random),
      }).poses;
      for (const [i, { pose, condition }] of plain.entries()) {
        expect(poseError(compose(invert(motion), moved[i].pose), pose)).toBeLessThan(1e-5);
        expect(poseError(makePose(scale(scaled[i].pose, 1e-3), scaled[i].pose.slice(3)), pose)).toBeLessThan(1e-8);
        expect(scaled[i].condition / condition).toBeCloseTo(1, 4);
        expect(poseError(mixed[i].pose, pose)).toBeLessThan(1e-5);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });
});

describe.skipIf(lacksData())('resect on real recordings', () => {
  it.each([false, true])('meets the reference on starry-night (cold: %s)', async (cold) => {
    const errors = await starryNightErrors(resect(...(await recording('starry-night')), { cold }).poses);
    expect(errors).toHaveLength(729);
    expect(quantile(errors, 0.9)).toBeLessThan(1e-3);
    expect(errors.filter(Number.isFinite).length).toBeGreaterThan(725);
  });

  it('finds the centre of the aerial exercise', async () => {
    const [{ pose, flags }] = resect(...(await recording('aerial-exercise'))).poses;
    expect(distance(pose, AERIAL_CENTRE)).toBeLessThan(0.02);
    expect(flags).toEqual([]);
  });
});
