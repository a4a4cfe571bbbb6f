// The covariance of the shared parameters is variance x (reduced normal matrix)^-1, at the solution.
import { NoAnswerError } from '../../errors.js';
import { eigenpairs } from '../symmetric-eigen.js';
import { type Block, snapshot } from './blocks.js';
import { datumColumns, type Gauge, gaugeMotions, InnerConstraints } from './gauge.js';
import { slope } from './kernels.js';
import { LEAST_DAMPING } from './levenberg-marquardt.js';
import type { Problem } from './problem.js';
import { ReducedEquations } from './reduced-equations.js';

export interface WeakDirection {
  block: Block;
  /** A step of the block, of unit length. */
  direction: number[];
  /** How many times the variance along it exceeds what it would be if all other parameters were known. */
  inflation: number;
}

/** A wholly free direction has an inflation near 1 / LEAST_DAMPING, spread over the blocks that it moves. */
const UNDETERMINED_INFLATION = 1e8;

export class Uncertainty {
  /** Residual numbers beyond what the parameters can absorb. */
  readonly redundancy: number;
  private cost: number;
  private readonly equations: ReducedEquations;
  private readonly constraints?: InnerConstraints;
  private readonly inverses = new Map<Block, number[]>();

  /** Call it on a solved problem. Give the `gauge` if the problem has one that no held parameter or prior fixes. */
  constructor(problem: Problem, { gauge }: { gauge?: Gauge } = {}) {
    this.equations = new ReducedEquations(problem);
    const { layout, matrix, linearizer } = this.equations;
    const motions = gauge && gaugeMotions(gauge, layout, matrix.size);
    const datum = motions ? datumColumns(motions) : [];
    this.factor(datum);
    this.constraints = motions && new InnerConstraints(motions, matrix);
    const measured = problem.observations.reduce((sum, kind) => sum + kind.count * kind.size, 0);
    const free = layout.blocks.reduce((sum, block) => sum + block.size - block.held.length, 0);
    this.redundancy = measured - free + datum.length;
    this.cost = linearizer.cost();
  }

  /** Of one residual number, estimated as cost / redundancy. Infinity with no redundancy. */
  get variance(): number {
    return this.redundancy > 0 ? this.cost / this.redundancy : Number.POSITIVE_INFINITY;
  }

  /**
   * For a problem that is one Gauss-Newton step short of solved, takes that step with the matrix that is factored anyway.
   * Returns the new cost. If the cost does not fall as promised, give or take `slack`, the problem was not that near: the
   * step is taken back, and nothing is returned.
   */
  takeLastStep(slack: number): number | undefined {
    const { equations } = this;
    const { gradient, matrix, layout, linearizer, frameGain } = equations;
    const step = gradient.map((slope) => -slope);
    matrix.solve(step);
    this.constraints?.projectStep(step);
    const promised = this.cost - gradient.reduce((fall, slope, i) => fall - slope * step[i], frameGain);
    const undo = snapshot(layout.blocks);
    equations.takeStep(step);
    const cost = linearizer.cost();
    if (!(Math.abs(cost - promised) <= slack)) return void undo();
    this.cost = cost;
    return cost;
  }

  /**
   * The joint covariance of the steps of shared blocks, row by row. A held parameter has zeros, and one that no
   * residual depends on has an infinite variance.
   */
  covariance(...blocks: Block[]): number[] {
    const inverse = blocks.length === 1 ? this.inverseOf(blocks[0]) : this.jointInverse(blocks);
    return inverse.map((entry) => (entry === 0 || !Number.isFinite(entry) ? entry : entry * this.variance));
  }

  /** The standard deviation of each parameter of a shared block. */
  sigmas(block: Block): number[] {
    const covariance = this.covariance(block);
    return Array.from({ length: block.size }, (_, i) => Math.sqrt(Math.max(0, covariance[i * block.size + i])));
  }

  /**
   * The step that each shared block would take if one part of the observations were left out, for every part. It is the
   * first step of that fit, by the matrix that is already factored, so it costs one pass and suits large problems. It
   * falls short for a parameter that one part alone determines.
   */
  stepsWithoutParts(count: number, partOf: (observation: number) => number): ((block: Block) => number[])[] {
    const { layout, linearizer, matrix } = this.equations;
    const gradients = Array.from({ length: count }, () => new Float64Array(matrix.size));
    for (let observation = 0; observation < layout.blocksOfObservation.count; observation++) {
      linearizer.load(observation);
      const { jacobian, residual, sources, targets, sharedCount, rows, width } = linearizer;
      const gradient = gradients[partOf(observation)];
      for (let a = 0; a < sharedCount; a++) gradient[targets[a]] += slope(jacobian, sources[a], residual, rows, width);
    }
    return gradients.map((step) => {
      matrix.solve(step);
      this.constraints?.projectStep(step);
      return (block) => {
        const first = layout.columnOf(block);
        return Array.from({ length: block.size }, (_, i) => (first < 0 ? 0 : (step[first + i] * count) / (count - 1)));
      };
    });
  }

  /** The directions of the shared blocks that the geometry leaves open, whatever the noise and units. Weakest first. */
  weakDirections(maxInflation = UNDETERMINED_INFLATION): WeakDirection[] {
    return this.equations.layout.shared
      .flatMap((block) => this.directionsOf(block))
      .filter(({ inflation }) => inflation > maxInflation)
      .sort((a, b) => b.inflation - a.inflation);
  }

  private factor(datum: number[]): void {
    const { matrix, diagonal } = this.equations;
    for (let damping = LEAST_DAMPING; damping < 1; damping *= 10) {
      if (!this.equations.build(damping)) continue;
      for (const column of datum) matrix.entries[matrix.rowStart[column] + column] += diagonal[column];
      if (matrix.factor()) return;
    }
    throw new NoAnswerError('the fit ended where its derivatives are not finite. Start from a better guess.');
  }

  private directionsOf(block: Block): WeakDirection[] {
    const { size } = block;
    const first = this.equations.layout.columnOf(block);
    const scales = Array.from(this.equations.diagonal.subarray(first, first + size), Math.sqrt);
    const scaled = this.inverseOf(block).map((entry, i) =>
      Number.isFinite(entry) ? entry * scales[Math.floor(i / size)] * scales[i % size] : 1 / LEAST_DAMPING,
    );
    return eigenpairs(scaled).map(({ value, vector }) => {
      const step = vector.map((part, i) => part / (scales[i] || 1));
      const length = Math.hypot(...step);
      return { block, direction: step.map((part) => part / length), inflation: value };
    });
  }

  private inverseOf(block: Block): number[] {
    const inverse = this.inverses.get(block) ?? this.jointInverse([block]);
    this.inverses.set(block, inverse);
    return inverse;
  }

  private jointInverse(blocks: Block[]): number[] {
    const { layout, matrix, diagonal } = this.equations;
    const parameters = blocks.flatMap((block) => {
      const first = layout.columnOf(block);
      return Array.from({ length: block.size }, (_, i) => ({
        column: first >= 0 && diagonal[first + i] > 0 ? first + i : -1,
        held: block.held.includes(i),
      }));
    });
    const columns = parameters.map(({ column }) => column).filter((column) => column >= 0);
    const plain = matrix.inverseAt(columns);
    const inverse = this.constraints && columns.length > 0 ? this.constraints.project(plain, columns) : plain;
    let next = 0;
    return parameters.flatMap((a) =>
      parameters.map((b) => {
        if (a.column >= 0 && b.column >= 0) return inverse[next++];
        return a === b && !a.held ? Number.POSITIVE_INFINITY : 0;
      }),
    );
  }
}
