import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { calibrateMount } from '../../../../host/calibrate/mount/calibrate-mount.js';
import { calibrateMountFromStreams } from '../../../../host/calibrate/mount/calibrate-streams.js';
import { changePoses } from '../../../../host/calibrate/mount/pairs.js';
import { readPairs } from '../../../../host/formats/pairs.js';
import { compose, invert, makePose, positionOf, rotationOf } from '../../../../host/math/pose.js';
import { angleBetween, fromRotationVector } from '../../../../host/math/quaternion.js';
import { Random } from '../../../../host/math/random.js';
import { add, distance, dot, norm, subtract } from '../../../../host/math/vector.js';
import { simulateMount } from '../../../../host/simulate/mount/scene.js';
import { withScalarLast } from '../../../../host/solve/verdict/mistakes.js';
import { pharos } from '../../../support/cli.js';
import { lacksData } from '../../../support/needs.js';
import { useScratch } from '../../../support/scratch.js';
import { MOUNT_MISTAKES } from './mistakes.js';
import { realPairs } from './recordings.js';

const scratch = useScratch();
const casePath = (name) => fileURLToPath(new URL(`../../../cases/${name}`, import.meta.url));
const simulatePairs = (options) => simulateMount({ seconds: 0, pairs: 24, ...options });

/** The message of a failure, or the doubts. */
function complaints(run) {
  try {
    return run().warnings.join(' ');
  } catch (error) {
    return error.message;
  }
}

describe('the verdict on a mount', () => {
  it('is good for good pairs', () => {
    const { verdict, warnings, reasons } = calibrateMount(simulatePairs({ outliers: 0.05 }).pairs);
    expect([verdict, warnings]).toEqual(['good', []]);
    expect(reasons.map(({ code }) => code)).toEqual(['residual', 'residual', 'parts', 'parts', 'left-out']);
  });

  it.each(MOUNT_MISTAKES.filter(({ named }) => named))('names the mistake: $name', ({ make, named }) => {
    const said = complaints(() => calibrateMount(make(simulatePairs({ outliers: 0.05 }).pairs)));
    expect(said).toMatch(named);
    expect(said).not.toMatch(/Or else/);
  });

  it('names a mistake in streams whose clocks are far apart', () => {
    const { head, sensor } = simulateMount({ seconds: 12, timeOffset: 2 });
    const late = head.map(({ t, pose }) => ({ t: t + 1e6, pose: invert(pose) }));
    expect(() => calibrateMountFromStreams({ head: late, sensor })).toThrow(/--invert-head/);
  });

  it('widens the uncertainty for a scale that is slightly wrong', () => {
    const { pairs, truth } = simulatePairs({ pairs: 200 });
    const { make } = MOUNT_MISTAKES.find(({ name }) => name === 'target 1 % large');
    const { headFromSource, sigma } = calibrateMount(make(pairs));
    const error = distance(positionOf(headFromSource), positionOf(truth.headFromSource));
    expect(error).toBeGreaterThan(2 * norm(calibrateMount(pairs).sigma.position));
    expect(error).toBeLessThan(1.2 * norm(sigma.position));
  });

  it("names the quaternions' order in two files, whose mount then comes out", async () => {
    const sensorOnly = await readPairs(casePath('head-inverted/sensor-xyzw.csv'));
    expect(() => calibrateMount(sensorOnly)).toThrow(/sensor's quaternions are in the order x, y, z, w/);
    const both = await readPairs(casePath('quaternion-order/pairs.csv'));
    expect(() => calibrateMount(both)).toThrow(/both trackers' quaternions are in the order x, y, z, w/);
    const { headFromSource } = calibrateMount(changePoses(both, withScalarLast, withScalarLast));
    expect(distance(positionOf(headFromSource), [0.03, 0.05, 0.1])).toBeLessThan(0.001);
  });

  it('fails on an inverted head with no result and accepts the right one', async () => {
    const command = ['calibrate', 'mount', casePath('head-inverted/head-inverted.csv'), '--json'];
    const [out, report] = [scratch('mount.json'), scratch('mount.html')];
    const refused = await pharos([...command, '--out', out, '--report', report]);
    expect([refused.status, JSON.parse(refused.stdout).verdict, existsSync(out)]).toEqual([1, 'failed', false]);
    expect(refused.stderr).toMatch(
      /about 1\.147 m.*--invert-sensor.*about 0\.128 m.*--invert-head.*verdict is failed/s,
    );
    expect(readFileSync(report, 'utf8')).toMatch(/failed.*both fit alike/is);
    const right = JSON.parse((await pharos([...command, '--invert-head'])).stdout);
    const truth = JSON.parse(readFileSync(casePath('head-inverted/truth.json'), 'utf8'));
    expect(right.verdict).toBe('good');
    expect(distance(positionOf(right.headFromSource), positionOf(truth.headFromSource))).toBeLessThan(0.003);
  });
});

describe('motion that tells only part of a mount', () => {
  it('gives x and y for a SCARA arm, and says that z cannot be told', async () => {
    const { headFromSource, sigma, verdict, warnings } = calibrateMount(
      await readPairs(casePath('hand-eye-forms/scara.csv')),
    );
    expect(distance(positionOf(headFromSource), [0.03, 0.05, 0])).toBeLessThan(0.001);
    expect([verdict, sigma.position.map(Number.isFinite)]).toEqual(['doubtful', [true, true, false]]);
    expect(warnings.join()).toMatch(/along the head's z cannot be told/);
  });

  it.each([1, 2, 3, 4])('gives all but the position along a slanting axis (seed %i)', (seed) => {
    const { pairs, truth } = simulatePairs({ seed, motion: 'one-axis', outliers: 0.1 });
    const slant = makePose([0, 0, 0], new Random(seed).rotation());
    const found = calibrateMount(changePoses(pairs, (pose) => compose(pose, slant)));
    const expected = compose(invert(slant), truth.headFromSource);
    const error = subtract(positionOf(found.headFromSource), positionOf(expected));
    expect(norm(add(error, found.undetermined, -dot(error, found.undetermined)))).toBeLessThan(0.006);
    expect(angleBetween(rotationOf(found.headFromSource), rotationOf(expected))).toBeLessThan(0.008);
  });

  it('refuses a turntable, which leaves the turn about its axis open too', () => {
    const { truth } = simulatePairs();
    const random = new Random(1);
    const jitter = (pose) =>
      compose(pose, makePose(random.normalVector(1e-3), fromRotationVector(random.normalVector(2e-3))));
    const pairs = Array.from({ length: 30 }, (_, i) => {
      const head = compose(makePose([0, 0, 1], fromRotationVector([0, 0, i / 15])), [0.3, 0, 0, 1, 0, 0, 0]);
      const sensor = compose(invert(compose(head, truth.headFromSource)), truth.worldFromSensor);
      return { worldFromHead: jitter(head), sourceFromSensor: jitter(sensor) };
    });
    expect(() => calibrateMount(pairs)).toThrow(/one axis, the head's z.*second axis/);
  });

  it("tells the mount's rotation when the head only shifts", () => {
    const { pairs, truth } = simulatePairs({ motion: 'translation' });
    const told = /about ([-\d.,]+)\)/.exec(complaints(() => calibrateMount(pairs)))[1];
    expect(angleBetween(told.split(',').map(Number), rotationOf(truth.headFromSource))).toBeLessThan(0.02);
  });
});

describe.skipIf(lacksData())('the verdict on real recordings', () => {
  it.each(['ethz-robot-arm', 'ethz-vicon'])(
    'is good for %s, with an uncertainty that covers its halves',
    async (name) => {
      const pairs = await realPairs(name);
      const { verdict, sigma } = calibrateMount(pairs);
      const [first, second] = [pairs.slice(0, 30), pairs.slice(30)].map((half) => calibrateMount(half).headFromSource);
      expect(verdict).toBe('good');
      // Two halves differ by twice the standard error of the whole.
      expect(distance(positionOf(first), positionOf(second)) / 2).toBeLessThan(1.5 * norm(sigma.position));
    },
  );

  it.each(['sensor in cm', 'sensor inverted, in mm', 'three rows late'])(
    'names in the small motions of kuka: %s',
    async (name) => {
      const { make, named } = MOUNT_MISTAKES.find((mistake) => mistake.name === name);
      const pairs = make(await realPairs('kuka'));
      expect(() => calibrateMount(pairs)).toThrow(named);
    },
  );

  it('doubts only the scale of kuka, whose target stays within 5 cm of one range', async () => {
    const { reasons } = calibrateMount(await realPairs('kuka'));
    expect(reasons.filter(({ verdict }) => verdict !== 'good').map(({ code }) => code)).toEqual(['scale']);
  });
});
