import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { calibrateCamera } from '../../../../host/calibrate/camera/calibrate-camera.js';
import { readCorners } from '../../../../host/formats/corners-file.js';
import { identityPose, makePose, transformPoint } from '../../../../host/math/pose.js';
import { fromRotationVector } from '../../../../host/math/quaternion.js';
import { Random } from '../../../../host/math/random.js';
import { rms } from '../../../../host/math/statistics.js';
import { scale } from '../../../../host/math/vector.js';
import { simulateCamera } from '../../../../host/simulate/camera/scene.js';
import { dataPath, lacksData } from '../../../support/needs.js';
import { ZHANG } from '../../solve/recordings.js';
import { imageOf, pinhole, shuffled, viewsOf } from '../../solve/scenes.js';
import { runMistake } from './mistakes.js';

const LENS = { fx: 700, fy: 720, cx: 350, cy: 220, skew: 1.5, k1: -0.25, k2: 0.08 };
const BOARD = Array.from({ length: 35 }, (_, i) => [0.1 * (i % 7) - 0.3, 0.1 * Math.floor(i / 7) - 0.2, 0]);

function cornersOf({ seed = 1, views = 6, noise = 0.2, lens = LENS, poses } = {}) {
  const random = new Random(seed);
  const aimed =
    poses ??
    Array.from({ length: views }, () => viewsOf(random, 1, [random.normal(0.1), random.normal(0.1), 0], 0.9, 0.4)[0]);
  return aimed.flatMap((pose, view) =>
    BOARD.map((position, point) => {
      const [u, v] = imageOf(pinhole('0', identityPose(), lens), pose, position).map(
        (part) => part + random.normal(noise),
      );
      return { view: `image${view}`, point: String(point), position, u, v };
    }),
  );
}

const ratiosOf = ({ camera, sigmas }) =>
  Object.keys(LENS).map((key) => Math.abs(camera[key] - LENS[key]) / sigmas[key]);

describe('calibrateCamera', () => {
  it('recovers exact intrinsics, whatever the lens, the order, and the frame and unit of the target', () => {
    const property = fc.property(fc.integer(), (seed) => {
      const random = new Random(seed);
      const fx = random.uniform(300, 4000);
      const lens = { ...LENS, fx, fy: fx * random.uniform(0.9, 1.1), k1: random.uniform(-0.35, 0.15) };
      const motion = makePose(random.normalVector(1000), random.rotation());
      const corners = cornersOf({ seed, lens, noise: 0 }).map((corner) => ({
        ...corner,
        position: transformPoint(motion, scale(corner.position, 1000)),
      }));
      const { camera } = calibrateCamera(shuffled(corners, random));
      for (const [key, value] of Object.entries(lens)) expect(camera[key]).toBeCloseTo(value, 4);
    });
    fc.assert(property, { seed: 1, numRuns: 6 });
  });

  it('states uncertainties that cover the true errors, and are not twice as large', () => {
    const ratios = Array.from({ length: 12 }, (_, seed) => ratiosOf(calibrateCamera(cornersOf({ seed })))).flat();
    expect(rms(ratios)).toBeLessThan(1.1);
    expect(rms(ratios)).toBeGreaterThan(0.5);
  });

  it('rejects false corners, and names a view whose corners are out of order', () => {
    const corners = cornersOf({ views: 8 });
    for (const i of [3, 50, 120]) corners[i].u += 40;
    const mixed = shuffled(BOARD, new Random(1));
    for (const [i, corner] of corners.slice(-35).entries()) corner.position = mixed[i];
    const found = calibrateCamera(corners);
    expect(found.rejected).toBe(3 + 35);
    expect(found.warnings).toEqual([expect.stringMatching(/view image7 fits far worse/)]);
    expect(Math.max(...ratiosOf(found))).toBeLessThan(3.5);
  });

  it('holds the skew when asked to, and with two views', () => {
    expect(calibrateCamera(cornersOf(), { skew: false }).camera.skew).toBe(0);
    expect(calibrateCamera(cornersOf({ views: 2, noise: 0.02 })).sigmas.skew).toBe(0);
  });

  it.each([0, 0.2])('refuses parallel views (noise %d)', (noise) => {
    const poses = [0, 1, 2, 3].map((i) => makePose([0.05 * i, -0.03 * i, -1 - 0.1 * i], fromRotationVector([0, 0, i])));
    expect(() => calibrateCamera(cornersOf({ poses, noise }))).toThrow(/parallel/);
  });

  it('refuses one view, corners on one line, and a target that is not flat', () => {
    expect(() => calibrateCamera(cornersOf({ views: 1 }))).toThrow(/too few views/);
    expect(() => calibrateCamera(cornersOf().filter(({ point }) => point < 7))).toThrow(/one line/);
    const bumpy = cornersOf().map((corner, i) => ({ ...corner, position: [...corner.position.slice(0, 2), i % 2] }));
    expect(() => calibrateCamera(bumpy)).toThrow(/not flat/);
  });
});

describe("a camera's verdict", () => {
  const reasonOf = ({ reasons }, code) => reasons.find((reason) => reason.code === code);

  it('finds a fisheye, and doubts a pinhole for it', async () => {
    const corners = await readCorners(fileURLToPath(new URL('../../../cases/wide-lens/corners.csv', import.meta.url)));
    const found = calibrateCamera(corners);
    expect(found).toMatchObject({ model: 'fisheye', verdict: 'good', camera: { projection: 'fisheye' } });
    expect(Math.abs(found.camera.fx - 350)).toBeLessThan(0.5);
    expect(calibrateCamera(corners, { model: 'radial' }).warnings).toEqual([
      expect.stringMatching(/Use --model fisheye/),
    ]);
  });

  it.each(['radial', 'full', 'fisheye'])('is good for a %s lens, which it names', (model) => {
    const found = runMistake('none', 1, model);
    expect(found).toMatchObject({ model, verdict: 'good' });
    expect(Math.max(...found.ratios)).toBeLessThan(4);
  });

  it('measures a bent target, and counts what it does to the camera', () => {
    const { corners, truth } = simulateCamera({ warp: ([x, y]) => [x, y, 0.0024 * (x / 0.12 - 1) ** 2] });
    const found = calibrateCamera(corners);
    expect(reasonOf(found, 'target').message).toMatch(/bent by (1|0\.9\d) % of its width/);
    expect(Math.abs(found.camera.fx - truth.fx)).toBeLessThan(2 * found.sigmas.fx);
  });

  it('names swapped rows and columns, and doubts rows that are out of step', () => {
    expect(reasonOf(runMistake('rows and columns swapped', 1), 'mistake')).toMatchObject({ verdict: 'failed' });
    expect(reasonOf(runMistake('rows out of step', 1), 'outliers')).toMatchObject({ verdict: 'doubtful' });
  });

  it('is no surer for having each picture four times', () => {
    const once = calibrateCamera(simulateCamera({ views: 6 }).corners);
    expect(runMistake('each picture four times', 1).sigmas.fx / once.sigmas.fx).toBeGreaterThan(0.9);
  });

  it('is least sure of the part of the image that no corner reached', () => {
    const { corners, size } = simulateCamera({ views: 25 });
    const { border, sigmas } = calibrateCamera(
      corners.filter(({ u }) => u < 800),
      { size },
    ).coverage;
    expect(border).toEqual({ left: 0, top: 0, right: 1280, bottom: 800 });
    expect(sigmas[10].at(-1)).toBeGreaterThan(2 * sigmas[10][12]);
    expect(() => calibrateCamera(corners, { size: [800, 1280] })).toThrow(/outside an image/);
  });
});

describe.skipIf(lacksData())('calibrateCamera on real corners', () => {
  it("reproduces Zhang's published camera", async () => {
    const found = calibrateCamera(await readCorners(dataPath('zhang-1998/corners.csv')));
    for (const [key, value] of Object.entries(ZHANG)) expect(found.camera[key]).toBeCloseTo(value, 2);
    expect(found).toMatchObject({ rms: expect.closeTo(0.336434, 5), model: 'radial', verdict: 'good' });
  });

  it("reproduces OpenCV's five terms", async () => {
    const found = calibrateCamera(await readCorners(dataPath('opencv-chessboard/corners.csv')), {
      model: 'full',
      skew: false,
    });
    expect(found).toMatchObject({ rms: expect.closeTo(0.1954, 4), rejected: 0, verdict: 'good' });
    expect(found.camera.fx).toBeCloseTo(532.83, 2);
  });
});
