import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { AttitudeFilter } from '../../../../host/calibrate/imu/filters/attitude-filter.js';
import {
  FilteredDoubleIntegral,
  FilteredPosition,
  poleFor,
} from '../../../../host/calibrate/imu/filters/dc-blocker.js';
import { RlsSolver } from '../../../../host/calibrate/imu/rls.js';
import { SetupResiduals } from '../../../../host/calibrate/imu/setup-residuals.js';
import { WahbaSolver } from '../../../../host/calibrate/imu/wahba.js';
import { crossCorrelation } from '../../../../host/calibrate/timing/cross-correlation.js';
import { angleBetween, fromRotationVector, rotate } from '../../../../host/math/quaternion.js';
import { Random } from '../../../../host/math/random.js';
import { add, distance } from '../../../../host/math/vector.js';
import { expectDerivativesToMatch } from '../../solve/derivatives.js';

const TURN = fromRotationVector([0.3, -2, 1]);
const closeTo = (values, digits) => Array.from(values, (value) => expect.closeTo(value, digits));

describe('the DC-blocking filters', () => {
  it('give the same for an acceleration with gravity as for its double integral, at uneven steps', () => {
    const random = new Random(1);
    const [integral, position] = [new FilteredDoubleIntegral(), new FilteredPosition()];
    const gravity = [0.1, 0.2, 9.8];
    integral.prime(gravity);
    let velocity = [0, 0, 0];
    for (let n = 0; n < 500; n++) {
      const [step, push] = [random.uniform(0.002, 0.02), random.normalVector(5)];
      const pole = poleFor(0.5, step);
      integral.advance(add(gravity, push), step, pole);
      position.advance(add([0, 0, 0], add(velocity, push, step / 2), step), pole);
      velocity = add(velocity, push, step);
    }
    expect(Math.hypot(...position.value)).toBeGreaterThan(1e-3);
    expect([...integral.value]).toEqual(closeTo(position.value, 10));
  });

  it('pass half the power each at the cut-off', () => {
    const filter = new FilteredPosition();
    const circle = (n) => [Math.cos((2 * Math.PI * n) / 100), Math.sin((2 * Math.PI * n) / 100), 0];
    for (let n = 1; n < 1000; n++) filter.advance(add(circle(n), circle(n - 1), -1), poleFor(1, 0.01));
    expect(Math.hypot(...filter.value)).toBeCloseTo(0.5 ** 1.5, 3);
  });
});

describe('the solvers', () => {
  const feed = (solver, count, sample, keep = 1) => {
    const random = new Random(2);
    const samples = Array.from({ length: count }, () => sample(random));
    for (const [x, z] of samples) solver.add(Float64Array.from(x), Float64Array.from(z), 1, keep);
    return samples;
  };

  it('RLS equals weighted least squares done at once', () => {
    const rls = new RlsSolver();
    const samples = feed(rls, 60, (random) => [random.normalVector(), random.normalVector()], 0.95);
    const weighted = (side) => new Matrix(samples.map((pair, k) => pair[side].map((v) => v * 0.95 ** ((59 - k) / 2))));
    expect([...rls.matrix]).toEqual(closeTo(solve(weighted(0), weighted(1)).transpose().to1DArray(), 5));
  });

  it('RLS splits a rotation from a stretch, and measures the noise', () => {
    const rls = new RlsSolver();
    feed(rls, 3000, (random) => {
      const [x, y, z] = random.normalVector();
      return [[x, y, z], add(rotate(TURN, [1.2 * x, y, 1.2 * z]), random.normalVector(0.01))];
    });
    const { rotation, scaleMatrix, fitError } = rls.solve();
    expect(angleBetween(rotation, TURN)).toBeLessThan(1e-3);
    expect(scaleMatrix).toEqual(closeTo([1.2, 0, 0, 0, 1, 0, 0, 0, 1.2], 2));
    expect(fitError).toBeCloseTo(0.01 * Math.sqrt(3), 3);
  });

  it.each([WahbaSolver, RlsSolver])('%o finds a proper rotation from long motion in a plane', (Solver) => {
    const solver = new Solver();
    const inPlane = (random) => [random.normal(0.1), random.normal(0.1), 0];
    feed(solver, 20_000, (random) => ((x) => [x, rotate(TURN, x)])(inPlane(random)), 0.9);
    expect(angleBetween(solver.solve().rotation, TURN)).toBeLessThan(1e-6);
  });

  it('the fit of the offsets and the lever arm has the derivatives of its residuals', () => {
    const random = new Random(3);
    const vector = () => Float64Array.from(random.normalVector());
    const sample = (t) => ({
      t,
      x: vector(),
      z: vector(),
      inertialRates: [0, 1, 2, 3].map(vector),
      opticalRate: vector(),
    });
    const residuals = new SetupResiduals([0, 1, 2, 3].map(sample));
    residuals.changes.move([0.1, 0.2, 0.3, 0.4, 0.5, 0.6]);
    residuals.rotations[0].held = [];
    residuals.noise = 2;
    expectDerivativesToMatch(residuals);
  });
});

describe('the attitude filter', () => {
  const bias = [0.01, -0.02, 0.015];
  const run = (seconds, sampleAt) => {
    const filter = new AttitudeFilter();
    let attitude: Float64Array;
    for (let t = 0; t < seconds; t += 0.01) attitude = filter.add({ t, ...sampleAt(t) });
    return { attitude: [...attitude], gyroBias: filter.gyroBias };
  };

  it.each([[[3, -4, 8]], [[0, 0, -9.8]]])('at rest, puts gravity %j up and reads the bias', (acceleration) => {
    const { attitude, gyroBias } = run(30, () => ({ gyro: bias, acceleration }));
    expect(rotate(attitude, acceleration).slice(0, 2)).toEqual(closeTo([0, 0], 2));
    expect(gyroBias).toEqual(closeTo(bias, 9));
  });

  it('learns the bias across gravity with no rest at all', () => {
    const { gyroBias } = run(200, (t) => ({ gyro: bias, acceleration: [0, 0, 9.8 + 3 * Math.sin(5 * t)] }));
    expect(distance(gyroBias, [bias[0], bias[1], 0])).toBeLessThan(1e-3);
  });
});

it('crossCorrelation equals the plain sums', () => {
  const sums = crossCorrelation(Float64Array.of(1, 2, 3, 4), Float64Array.of(10, 1));
  expect([...sums]).toEqual(closeTo([1, 12, 23, 34, 40], 10));
});
