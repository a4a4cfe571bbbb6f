import { inverse, Matrix, pseudoInverse } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { identityPose, invert, makePose, transformPoint } from '../../../host/math/pose.js';
import { Random } from '../../../host/math/random.js';
import { add, subtract } from '../../../host/math/vector.js';
import { fitPoints } from '../../../host/solve/fit-points.js';
import { Block, PoseBlock } from '../../../host/solve/least-squares/blocks.js';
import { pointGauge } from '../../../host/solve/least-squares/gauge.js';
import { cauchy } from '../../../host/solve/least-squares/loss.js';
import { prior, residualLengths, withNumericDerivatives } from '../../../host/solve/least-squares/problem.js';
import { solve } from '../../../host/solve/least-squares/solve.js';
import { Uncertainty } from '../../../host/solve/least-squares/uncertainty.js';

/** A chain of frames, each measuring six neighbouring points in its own axes, with a drift if `extras` has one. */
function survey(extras = []) {
  const random = new Random(2);
  const truth = Array.from({ length: 14 }, () => random.normalVector());
  const points = truth.map((point) => new Block(add(point, random.normalVector(0.05))));
  const frames = [];
  const seen = [];
  for (let first = 0; first + 6 <= truth.length; first++) {
    const pose = makePose(random.normalVector(), random.rotation());
    const frame = new PoseBlock(pose, extras);
    frame.move([...random.normalVector(0.1), ...random.normalVector(0.1), ...extras]);
    frames.push(frame);
    for (let k = 0; k < 6; k++) {
      const measured = add(transformPoint(invert(pose), truth[first + k]), random.normalVector(0.001));
      seen.push({ frame, point: points[first + k], measured, time: k });
    }
  }
  const observations = withNumericDerivatives({
    count: seen.length,
    size: 3,
    blocksOf: (i) => [seen[i].point, seen[i].frame],
    evaluate(i, residual) {
      const { frame, point, measured, time } = seen[i];
      residual.set(subtract(transformPoint(invert(frame.pose), point.values), measured));
      residual[0] += time * (frame.extras[0] ?? 0);
    },
  });
  return { truth, points, frames, problem: { observations: [observations], frames } };
}

/** The points' part of the normal matrix with the frames eliminated, by dense algebra. */
function denseReduced({ points, frames, problem }) {
  const [observations] = problem.observations;
  const { size } = frames[0];
  const shared = 3 * points.length;
  const jacobian = new Matrix(3 * observations.count, shared + size * frames.length);
  for (let i = 0; i < observations.count; i++) {
    const [point, frame] = observations.blocksOf(i);
    const entries = new Float64Array(3 * (3 + size));
    observations.evaluate(i, new Float64Array(3), entries);
    const part = Matrix.from1DArray(3, 3 + size, entries);
    jacobian.setSubMatrix(part.subMatrix(0, 2, 0, 2), 3 * i, 3 * points.indexOf(point));
    jacobian.setSubMatrix(part.subMatrix(0, 2, 3, 2 + size), 3 * i, shared + size * frames.indexOf(frame));
  }
  const normal = jacobian.transpose().mmul(jacobian);
  const last = normal.rows - 1;
  const coupling = normal.subMatrix(0, shared - 1, shared, last);
  const eliminated = coupling.mmul(inverse(normal.subMatrix(shared, last, shared, last))).mmul(coupling.transpose());
  return normal.subMatrix(0, shared - 1, 0, shared - 1).sub(eliminated);
}

const readings = (block, values, loss) => ({
  count: values.length,
  size: 1,
  loss,
  blocksOf: () => [block],
  evaluate(i, residual, jacobian) {
    residual[0] = block.values[0] - values[i];
    if (jacobian) jacobian[0] = 1;
  },
});

describe('solve', () => {
  it.each([[[]], [[0.01]]])(
    'reaches the same minimum with and without eliminating the frames (extras %j)',
    (extras) => {
      const [eliminated, whole] = [survey(extras), survey(extras)];
      const progress = [];
      const solution = solve(eliminated.problem, { onProgress: (_, cost) => progress.push(cost) });
      expect(solution.converged).toBe(true);
      expect(solution.costs.length).toBeLessThan(10);
      expect(progress).toEqual(solution.costs.slice(1));
      expect(solution.cost / solve({ observations: whole.problem.observations }).cost).toBeCloseTo(1, 8);
      const found = eliminated.points.map((point) => point.values);
      expect(fitPoints(found, eliminated.truth).rms).toBeLessThan(0.003);
    },
  );

  it('leaves held parameters exactly as they were', () => {
    const { points, frames, problem } = survey();
    const held = () => [...points[0].values, points[5].values[1], frames[2].values[0]];
    const before = held();
    points[0].hold();
    points[5].hold([1]);
    frames[2].hold([0]);
    expect(solve(problem).cost).toBeLessThan(1e-3);
    expect(held()).toEqual(before);
  });

  it('follows a curved valley, taking failed steps back', () => {
    const block = new Block([-1.2, 1]);
    const evaluate = (_, residual) =>
      residual.set([10 * (block.values[1] - block.values[0] ** 2), 1 - block.values[0]]);
    const valley = withNumericDerivatives({ count: 1, size: 2, blocksOf: () => [block], evaluate });
    expect(solve({ observations: [valley] }, { maxIterations: 2 }).converged).toBe(false);
    expect(solve({ observations: [valley] }).converged).toBe(true);
    expect(residualLengths(valley)[0]).toBeLessThan(1e-10);
  });

  it.each([
    ['no loss', undefined, 25],
    ['cauchy', cauchy(0.3), 0.0003],
  ])('weighs an outlier with %s', (_, loss, expected) => {
    const block = new Block([1]);
    solve({ observations: [readings(block, [0, 0, 0, 100], loss)] });
    expect(block.values[0]).toBeCloseTo(expected, 4);
  });

  it('weighs a prior against the data, on the manifold too', () => {
    const block = new Block([0]);
    solve({ observations: [readings(block, [5]), prior(block, [0.5])] });
    expect(block.values[0]).toBeCloseTo(1, 5);
    const pose = new PoseBlock(identityPose());
    const tie = prior(pose, [Number.POSITIVE_INFINITY, 1, 1, 1, 1, 1]);
    pose.move([7, 1, 1, 1, -2, 0.5]);
    solve({ observations: [tie] });
    for (const [i, value] of [7, 0, 0, 1, 0, 0, 0].entries()) expect(pose.pose[i]).toBeCloseTo(value, 8);
  });
});

describe('Uncertainty', () => {
  it('gives the standard error of a mean', () => {
    const block = new Block([0, 0, 0]).hold([2]);
    const problem = { observations: [readings(block, [1, 2, 3, 6])] };
    solve(problem);
    const uncertainty = new Uncertainty(problem);
    expect(uncertainty.sigmas(block)).toEqual([expect.closeTo(Math.sqrt(14 / 2 / 4), 8), Number.POSITIVE_INFINITY, 0]);
    expect(uncertainty.weakDirections()).toMatchObject([{ block, direction: [0, 1, 0] }]);
  });

  it.each([[[]], [[0.01]]])('equals the dense pseudo-inverse under inner constraints (extras %j)', (extras) => {
    const scene = survey(extras);
    solve(scene.problem);
    const uncertainty = new Uncertainty(scene.problem, { gauge: pointGauge(scene.points, false) });
    const expected = pseudoInverse(denseReduced(scene), 1e-9).mul(uncertainty.variance).to1DArray();
    const errors = uncertainty.covariance(...scene.points).map((entry, i) => Math.abs(entry - expected[i]));
    expect(Math.max(...errors) / Math.max(...expected)).toBeLessThan(1e-6);
    expect(Math.sqrt(uncertainty.variance)).toBeCloseTo(0.001, 3);
    expect(uncertainty.weakDirections()).toEqual([]);
  });

  it('finds the turn that two held points leave free', () => {
    const { points, problem } = survey();
    solve(problem);
    points[0].hold();
    points[13].hold();
    const weak = new Uncertainty(problem).weakDirections();
    expect(weak).toHaveLength(12);
    const axis = subtract(points[13].values, points[0].values);
    for (const { direction } of weak) expect(direction.reduce((sum, x, i) => sum + x * axis[i], 0)).toBeCloseTo(0, 2);
  });
});

describe('a recording too long for one batch', () => {
  /** Each frame is read once, and its first number again as the shared one. So that comes out as their mean. */
  function longProblem() {
    const random = new Random(1);
    const [size, shared] = [40, new Block([0])];
    const readings = Array.from({ length: 1500 }, () => random.normal());
    const frames = readings.map(() => new Block(new Array(size).fill(0)));
    const evaluate = (index, residual, jacobian) => {
      residual[0] = frames[index].values[0] - readings[index];
      residual[1] = frames[index].values[0] - shared.values[0];
      if (jacobian) [jacobian[0], jacobian[size + 1], jacobian[2 * size + 1]] = [1, 1, -1];
    };
    const observations = [{ count: frames.length, size: 2, blocksOf: (index) => [frames[index], shared], evaluate }];
    const mean = readings.reduce((sum, reading) => sum + reading) / readings.length;
    const errors = () => frames.map(({ values }, i) => Math.abs(values[0] - (readings[i] + mean) / 2));
    return { problem: { observations, frames }, worstError: () => Math.max(...errors()) };
  }

  it('is solved', () => {
    const { problem, worstError } = longProblem();
    solve(problem);
    expect(worstError()).toBeLessThan(1e-8);
  });

  it('takes its last step with the factor of its uncertainty', () => {
    const { problem, worstError } = longProblem();
    const uncertainty = new Uncertainty(problem);
    expect(uncertainty.takeLastStep(1e-6)).toBeGreaterThan(0);
    expect(worstError()).toBeLessThan(1e-8);
  });
});
