import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { calibrateMount } from '../../../../host/calibrate/mount/calibrate-mount.js';
import { calibrateMountFromStreams } from '../../../../host/calibrate/mount/calibrate-streams.js';
import { changePoses as changed } from '../../../../host/calibrate/mount/pairs.js';
import { MountResiduals } from '../../../../host/calibrate/mount/residuals.js';
import { InputError, NoAnswerError } from '../../../../host/errors.js';
import { compose, identityPose, makePose, positionOf, rotationOf } from '../../../../host/math/pose.js';
import { angleBetween } from '../../../../host/math/quaternion.js';
import { Random } from '../../../../host/math/random.js';
import { rms } from '../../../../host/math/statistics.js';
import { distance, scale } from '../../../../host/math/vector.js';
import { simulateMount } from '../../../../host/simulate/mount/scene.js';
import { dataPath, lacksData } from '../../../support/needs.js';
import { expectDerivativesToMatch } from '../../solve/derivatives.js';
import { MOUNT_RECORDINGS, realPairs, realStreams } from './recordings.js';

const CLEAN = { positionNoise: 0, rotationNoise: 0 };
const simulatePairs = (options) => simulateMount({ seconds: 0, ...options });
const apart = (a, b) => Math.max(distance(positionOf(a), positionOf(b)), angleBetween(rotationOf(a), rotationOf(b)));
const inMillimetres = (pose) => makePose(scale(positionOf(pose), 1000), rotationOf(pose));

describe('calibrateMount', () => {
  it('has the derivatives of its residuals', () => {
    const { pairs, truth } = simulatePairs({ pairs: 6, outliers: 0.5 });
    const residuals = new MountResiduals(pairs, truth);
    residuals.noise = { translation: 2, rotation: 3 };
    expectDerivativesToMatch(residuals);
  });

  it.each([
    ['least-squares', 20],
    ['least-squares', 3],
    ['alternation', 20],
  ])('is exact for a half turn about x, by %s on %i pairs', (method, count) => {
    const { pairs, truth } = simulatePairs({ ...CLEAN, pairs: count, headFromSource: [0.1, -0.2, 0.05, 0, 1, 0, 0] });
    const found = calibrateMount(pairs, { method });
    expect(apart(found.headFromSource, truth.headFromSource)).toBeLessThan(1e-10);
    expect(apart(found.worldFromSensor, truth.worldFromSensor)).toBeLessThan(1e-10);
    expect(found.outliers).toEqual([]);
  });

  it('alternates its way to the mount from a guess that is far off', () => {
    const { pairs, truth } = simulatePairs(CLEAN);
    const found = calibrateMount(pairs, { method: 'alternation', guess: identityPose() });
    expect(found.history[0].headFromSource).toEqual(identityPose());
    expect(apart(found.headFromSource, truth.headFromSource)).toBeLessThan(1e-8);
  });

  it('gives the same answer in mm as in m', () => {
    const { pairs } = simulatePairs({ outliers: 0.1 });
    const [metres, millimetres] = [pairs, changed(pairs, inMillimetres, inMillimetres)].map((set) =>
      calibrateMount(set),
    );
    expect(apart(inMillimetres(metres.headFromSource), millimetres.headFromSource)).toBeLessThan(1e-6);
    expect(millimetres.outliers).toEqual(metres.outliers);
  });

  it('is unchanged by moving the world, turning the sensor, and reordering the pairs', () => {
    const property = fc.property(fc.nat(), (seed) => {
      const random = new Random(seed);
      const { pairs } = simulatePairs({ seed, pairs: 20, outliers: 0.1 });
      const world = makePose(random.normalVector(10), random.rotation());
      const turn = makePose([0, 0, 0], random.rotation());
      const moved = changed(
        pairs,
        (pose) => compose(world, pose),
        (pose) => compose(pose, turn),
      );
      const shuffled = moved
        .map(() => random.uniform())
        .map((key, i) => ({ key, ...moved[i] }))
        .sort((a, b) => a.key - b.key);
      const [before, after] = [pairs, shuffled].map((set) => calibrateMount(set));
      expect(apart(after.headFromSource, before.headFromSource)).toBeLessThan(1e-6);
      expect(apart(after.worldFromSensor, compose(compose(world, before.worldFromSensor), turn))).toBeLessThan(1e-6);
    });
    fc.assert(property, { seed: 5, numRuns: 8 });
  });

  it('names the outliers when a third of the pairs are outliers', () => {
    const { pairs, truth } = simulatePairs({ outliers: 0.35, seed: 3 });
    const found = calibrateMount(pairs);
    expect(found.outliers).toEqual(truth.outliers);
    expect(apart(found.headFromSource, truth.headFromSource)).toBeLessThan(0.003);
    expect(found.rmsTranslation).toBeGreaterThan(10 * found.inliers.rmsTranslation);
  });

  it('warns when outliers mislead the alternation', () => {
    const { pairs } = simulatePairs({ outliers: 0.2 });
    expect(calibrateMount(pairs, { method: 'alternation' }).warnings.join()).toMatch(/misled/);
  });

  it('is not outvoted by a long, quiet rest', () => {
    const { pairs, truth } = simulatePairs({ pairs: 20 });
    const [quiet] = simulatePairs({ ...CLEAN, pairs: 1 }).pairs;
    const found = calibrateMount([...new Array(200).fill(quiet), ...pairs]);
    expect(found.outliers).toEqual([]);
    expect(apart(found.headFromSource, truth.headFromSource)).toBeLessThan(0.004);
  });

  it('reports standard errors of the size of the true errors', () => {
    const scores = Array.from({ length: 15 }, (_, seed) => {
      const { pairs, truth } = simulatePairs({ seed, pairs: 20 });
      const { headFromSource, sigma } = calibrateMount(pairs);
      return sigma.position.map((error, axis) => (headFromSource[axis] - truth.headFromSource[axis]) / error);
    });
    expect(rms(scores.flat())).toBeGreaterThan(0.7);
    expect(rms(scores.flat())).toBeLessThan(1.4);
  });

  describe.each([
    ['clean', CLEAN],
    ['noisy', {}],
    ['spoiled', { outliers: 0.1 }],
  ])('on %s data', (_, noise) => {
    it.each([
      ['still', /poses are identical/],
      ['translation', /translation only/],
    ])('names what %s motion lacks', (motion, message) => {
      const run = () => calibrateMount(simulatePairs({ ...noise, motion, pairs: 20 }).pairs);
      expect(run).toThrow(message);
      expect(run).toThrow(NoAnswerError);
    });
  });

  it('refuses too few, unrelated and invalid poses', () => {
    const { pairs } = simulatePairs({ pairs: 20 });
    const [same, random] = [(pose) => pose, new Random(1)];
    expect(() => calibrateMount(pairs.slice(0, 2))).toThrow(/at least 3/);
    expect(() => calibrateMount(changed(pairs, same, () => makePose([1, 0, 0], random.rotation())))).toThrow(
      /no rigid/,
    );
    expect(() => calibrateMount(changed(pairs, same, () => [0, 0, 0, 0, 0, 0, 0]))).toThrow(InputError);
  });
});

describe('calibrateMountFromStreams', () => {
  it('matches clocks that are years apart, through dropouts, disorder and a stale row', () => {
    const { head, sensor, truth } = simulateMount({ seconds: 12, timeOffset: -1.3 });
    const epoch = 1.7e9;
    const late = head.filter(({ t }) => t % 4 < 3).map(({ t, pose }) => ({ t: t + epoch, pose }));
    const found = calibrateMountFromStreams({ head: [head[0], ...late.reverse()], sensor });
    expect(found.timeOffset - epoch).toBeCloseTo(truth.timeOffset, 3);
    expect(apart(found.headFromSource, truth.headFromSource)).toBeLessThan(0.002);
  });

  it('is exact on streams that are simultaneous, however sparse', () => {
    const { pairs, truth } = simulatePairs(CLEAN);
    const [head, sensor] = ['worldFromHead', 'sourceFromSensor'].map((key) =>
      pairs.map(({ t, [key]: pose }) => ({ t, pose })),
    );
    expect(apart(calibrateMountFromStreams({ head, sensor }).headFromSource, truth.headFromSource)).toBeLessThan(1e-8);
  });

  it('takes a known offset as it is', () => {
    const found = calibrateMountFromStreams(simulateMount({ seconds: 8 }), { timeOffset: 0.025 });
    expect([found.timeOffset, found.sigma.timeOffset]).toEqual([0.025, undefined]);
    expect(found.rmsTranslation).toBeLessThan(0.004);
  });

  it('names the missing motion too', () => {
    const { warnings } = calibrateMountFromStreams(simulateMount({ seconds: 8, motion: 'one-axis' }));
    expect(warnings.join()).toMatch(/head's z cannot be told/);
  });
});

describe.skipIf(lacksData())('on real recordings', () => {
  it.each(MOUNT_RECORDINGS)(
    'beats OpenCV on $name, and its alternation matches a second one',
    async ({ name, openCvMillimetres }) => {
      const pairs = await realPairs(name);
      expect(calibrateMount(pairs).rmsTranslation * 1000).toBeLessThan(openCvMillimetres);
      const reference = JSON.parse(readFileSync(dataPath(`${name}/reference.json`), 'utf8')).paper_alternation;
      expect(apart(calibrateMount(pairs, { method: 'alternation' }).headFromSource, reference.S)).toBeLessThan(1e-5);
    },
  );

  it.each(MOUNT_RECORDINGS.filter((set) => set.timeOffset))(
    'finds the offset of $name',
    async ({ name, timeOffset }) => {
      expect(Math.abs(calibrateMountFromStreams(await realStreams(name)).timeOffset - timeOffset)).toBeLessThan(0.005);
    },
  );
});
