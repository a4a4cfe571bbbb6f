import { fileURLToPath } from 'node:url';
import { serialize } from 'node:v8';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ImuAligner } from '../../../../host/calibrate/imu/aligner.js';
import { calibrateImu } from '../../../../host/calibrate/imu/calibrate-imu.js';
import { InputError, NoAnswerError } from '../../../../host/errors.js';
import { readImu } from '../../../../host/formats/imu.js';
import { readPositions } from '../../../../host/formats/pose-stream.js';
import { invert, makePose, rotationOf, transformPoint } from '../../../../host/math/pose.js';
import { angleBetween, fromRotationVector, multiply } from '../../../../host/math/quaternion.js';
import { Random } from '../../../../host/math/random.js';
import { DEGREE } from '../../../../host/math/units.js';
import { distance } from '../../../../host/math/vector.js';
import { simulateImu } from '../../../../host/simulate/imu/scene.js';
import { lacksData } from '../../../support/needs.js';
import { alignBroad, BROAD, columnsOf, readBroad } from './broad.js';
import { withRates } from './mounted.js';
import { stream } from './stream.js';

const simulate = (options) => simulateImu({ seconds: 25, imuHz: 100, opticalHz: 30, ...options });
const degreesOff = ({ t, opticalFromImu }, { truth }) => angleBetween(opticalFromImu, truth.opticalFromImu(t)) / DEGREE;

/** The simulation with each optical position replaced. */
function withPositions(scene, change) {
  const { t, position } = scene.optical;
  const rows = Array.from(t, (time, row) =>
    change(
      position.map((column) => column[row]),
      time,
      row,
    ),
  );
  return { ...scene, optical: { t, position: columnsOf(rows) } };
}

function expectAligned(scene, options) {
  const result = calibrateImu(scene, options);
  expect(degreesOff(result, scene)).toBeLessThan(0.6);
  expect(Math.abs(result.timeOffset - scene.truth.timeOffset)).toBeLessThan(0.002);
  return result;
}

/** Sines with no rotation, no noise and no rest, and clocks that agree. */
function sines(amplitudes, hertz, phases) {
  const t = Array.from({ length: 3000 }, (_, i) => i / 100);
  const position = amplitudes.map((size, k) =>
    t.map((now) => size * Math.sin(2 * Math.PI * hertz[k] * now + phases[k])),
  );
  const acceleration = position.map((column, k) =>
    column.map((p) => (k === 2 ? 9.81 : 0) - p * (2 * Math.PI * hertz[k]) ** 2),
  );
  const constant = (value) => t.map(() => value);
  return {
    imu: { t, gyro: [0, 0, 0].map(constant), acceleration, orientation: [1, 0, 0, 0].map(constant) },
    optical: { t, position },
    truth: { timeOffset: 0, opticalFromImu: () => [1, 0, 0, 0] },
  };
}

describe('calibrateImu', () => {
  it.each([
    { raw: true },
    { opticalHz: 5 },
    { dropouts: 0.4 },
    { timeOffset: 1.7e9 },
    { timeOffset: -7.3, noise: 0.004 },
    { motion: 'plane' },
    { headMounted: true },
  ])('aligns %j', (options) => {
    const { scale, warnings } = expectAligned(simulate(options));
    expect(scale).toBeCloseTo(1, 1);
    expect(warnings).toEqual([]);
  });

  it("finds the marker's place on the body", () => {
    const leverArm = [0.1, -0.05, 0.2];
    expect(distance(expectAligned(simulate({ leverArm })).leverArm, leverArm)).toBeLessThan(0.015);
  });

  it('needs the head of a moving camera, and finds its clock too', () => {
    const scene = simulate({ headMounted: true });
    const early = { ...scene, head: { ...scene.head, t: scene.head.t.map((t) => t - 0.04) } };
    expect(expectAligned(early).headTimeOffset).toBeCloseTo(0.04, 2);
    const say = () => {
      throw new Error(calibrateImu({ ...scene, head: undefined }).warnings.join());
    };
    expect(say).toThrow(/--head/);
  });

  it("takes a moving camera's poses in place of its IMU", () => {
    const cameraAt = (t) => makePose([0.2 * Math.sin(3 * t), 0, 1], fromRotationVector([0, 0.3, Math.sin(2 * t)]));
    const scene = withPositions(simulate(), (position, t) => transformPoint(invert(cameraAt(t)), position));
    expectAligned({ ...scene, head: Array.from(scene.imu.t, (t) => ({ t, pose: cameraAt(t) })) });
  });

  it('shows a stretched optical frame in the scale matrix of RLS', () => {
    const scene = withPositions(simulate({ yaw: 0 }), ([x, y, z]) => [1.2 * x, y, 1.2 * z]);
    const [rls, wahba] = [expectAligned(scene, { method: 'rls' }), calibrateImu(scene)];
    expect(rls.scaleMatrix).toEqual([1.2, 0, 0, 0, 1, 0, 0, 0, 1.2].map((entry) => expect.closeTo(entry, 1)));
    expect(rls.fitError).toBeLessThan(wahba.fitError / 2);
  });

  it('passes over spikes, and zeros for a hidden marker', () => {
    expectAligned(
      withPositions(simulate(), ([x, y, z], t, row) => (t % 5 > 4.5 ? [0, 0, 0] : [x, row % 40 ? y : y + 1, z])),
    );
  });

  it('warns of positions in mm, and aligns them all the same', () => {
    const scene = withPositions(simulate(), (position) => position.map((metres) => metres * 1000));
    expect(expectAligned(scene).warnings.join()).toMatch(/mm in place of m/);
  });

  it('takes the smallest offset at which repeating motion fits, and admits that a steady circle tells none', () => {
    expect(expectAligned(sines([0.2, 0.1, 0.1], [0.5, 0.7, 1], [0, 1, 2])).warnings).toEqual([]);
    expect(expectAligned(sines([0.2, 0.2, 0], [0.5, 0.5, 1], [0, Math.PI / 2, 0])).warnings.join()).toMatch(
      /taken as 0/,
    );
  });

  it.each([
    [/not observable: the device rests/, () => simulate({ motion: 'still', noise: 0.01, raw: true })],
    [/not observable: the motion runs along one line/, () => simulate({ motion: 'line' })],
    [/mirror image/, () => withPositions(simulate(), ([x, y, z]) => [-x, y, z])],
    [/not show the same motion/, () => ({ ...simulate(), optical: simulate({ seed: 5 }).optical })],
    [/share less than a few seconds/, () => simulate({ seconds: 0.01 })],
  ])('gives no number, but %s', (message, scene) => {
    expect(() => calibrateImu(scene())).toThrow(
      expect.toSatisfy((error) => error instanceof NoAnswerError && message.test(error.message)),
    );
  });

  it('follows a rigid motion of the optical frame, whatever the order of the rows', () => {
    const scene = simulate({ seconds: 15, raw: true });
    const before = calibrateImu(scene);
    const property = fc.property(fc.nat(), (seed) => {
      const random = new Random(seed);
      const motion = makePose(random.normalVector(5), random.rotation());
      const { t, position } = withPositions(scene, (point) => transformPoint(motion, point)).optical;
      const keys = t.map(() => random.uniform());
      const order = [...t.keys()].sort((a, b) => keys[a] - keys[b]);
      const [shuffledTimes, ...shuffled] = [t, ...position].map((column) => order.map((row) => column[row]));
      const after = calibrateImu({ imu: scene.imu, optical: { t: shuffledTimes, position: shuffled } });
      expect(angleBetween(after.opticalFromImu, multiply(rotationOf(motion), before.opticalFromImu))).toBeLessThan(
        1e-6,
      );
      expect(after.timeOffset).toBeCloseTo(before.timeOffset, 6);
    });
    fc.assert(property, { seed: 5, numRuns: 4 });
  });

  it('fails on left-handed positions that pass for right-handed ones at first', async () => {
    const file = (name) => fileURLToPath(new URL(`../../../cases/imu-mirrored/${name}`, import.meta.url));
    const streams = { imu: await readImu(file('imu.csv.gz')), optical: await readPositions(file('unity.csv')) };
    expect(() => calibrateImu(streams)).toThrow(/mirror image/);
  });

  it('names and corrects a gyro that reads 10 % too much', () => {
    const scene = simulate({ raw: true });
    const result = expectAligned({ ...scene, imu: withRates(1.1)(scene.imu) });
    expect(result.gyroScale).toBeCloseTo(1 / 1.1, 2);
    expect([result.verdict, result.warnings.join()]).toEqual(['doubtful', expect.stringMatching(/% too much/)]);
  });

  it.each([
    [/degrees a second/, true, withRates(1 / DEGREE)],
    [/w last/, false, (log) => ({ ...log, orientation: [...log.orientation.slice(1), log.orientation[0]] })],
  ])('names the mistake that fits: %s', (message, raw, change) => {
    const scene = simulate({ raw, seconds: 15 });
    expect(() => calibrateImu({ ...scene, imu: change(scene.imu) })).toThrow(message);
  });

  it('refuses settings that cannot work', () => {
    expect(() => calibrateImu(simulate({ seconds: 1 }), { cutoffHz: 100 })).toThrow(InputError);
    expect(() => new ImuAligner({ memorySeconds: 0 })).toThrow(InputError);
  });
});

describe('ImuAligner', () => {
  it('ends where calibrateImu does, given its settings', () => {
    const scene = simulate({ headMounted: true, dropouts: 0.1 });
    const result = calibrateImu(scene);
    const aligner = new ImuAligner(result);
    stream(aligner, scene);
    expect(angleBetween(aligner.alignment.opticalFromImu, result.opticalFromImu)).toBeLessThan(1e-9);
    const truth = rotationOf(scene.truth.opticalFromBody(scene.imu.t.at(-1)));
    expect(angleBetween(aligner.opticalFromBody, truth)).toBeLessThan(0.5 * DEGREE);
  });

  it.each(['wahba', 'rls'])('follows a drift by %s, and does not grow', (method) => {
    const scene = simulate({ seconds: 240, imuHz: 40, drift: (3 * DEGREE) / 60, timeOffset: 0 });
    const aligner = new ImuAligner({ method });
    const sizes = [];
    stream(aligner, scene, (t) => {
      if (t > 30 && t % 1 === 0) expect(degreesOff({ ...aligner.alignment, t }, scene)).toBeLessThan(0.7);
      if (t === 30 || t === 230) sizes.push(serialize(aligner).length);
    });
    expect(sizes[1] - sizes[0]).toBeLessThan(100);
    expect((aligner.alignment.driftRate[2] * 60) / DEGREE).toBeCloseTo(3, 0);
  });

  it('has nothing before the motion, holds through a rest, and catches up after it', () => {
    const scene = simulate({ seconds: 150, imuHz: 40, drift: (2 * DEGREE) / 60, timeOffset: 0, pause: [25, 130] });
    const aligner = new ImuAligner();
    const seen = {};
    stream(aligner, scene, (t) => {
      seen[t] = { alignment: aligner.alignment, obstacle: aligner.obstacle };
    });
    expect(seen[3]).toEqual({ alignment: undefined, obstacle: 'rest' });
    expect(seen[129]).toEqual({ alignment: seen[30].alignment, obstacle: 'rest' });
    expect(degreesOff(seen[129].alignment, scene)).toBeLessThan(0.5);
    expect(degreesOff({ ...seen[145].alignment, t: 145 }, scene)).toBeLessThan(0.5);
  });

  it('starts afresh when a frame jumps', () => {
    const jump = makePose([0, 0, 0], fromRotationVector([0, 0, 2]));
    const scene = withPositions(simulate({ seconds: 35, timeOffset: 0 }), (p, t) =>
      t < 20 ? p : transformPoint(jump, p),
    );
    const aligner = new ImuAligner();
    stream(aligner, scene);
    const expected = multiply(rotationOf(jump), scene.truth.opticalFromImu(0));
    expect(angleBetween(aligner.alignment.opticalFromImu, expected)).toBeLessThan(DEGREE);
  });
});

describe.skipIf(lacksData()).each(BROAD)('on BROAD $name', ({ name, targetDegrees }) => {
  it.each([
    { yaw: 3, lag: 0.05, givenAttitude: false, method: 'wahba' },
    { yaw: -1, lag: 0.013, givenAttitude: true, method: 'rls' },
  ])('recovers %j', async (options) => {
    const { worstDegrees, scored, lagError } = alignBroad(await readBroad(name), options);
    expect(scored).toBeGreaterThan(30);
    expect(worstDegrees).toBeLessThan(targetDegrees);
    expect(lagError).toBeLessThan(0.005);
  });
});
