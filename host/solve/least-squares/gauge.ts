// A gauge is the set of motions that change no residual, such as moving a whole room. Uncertainty then has meaning
// only against a datum. Inner constraints take the blocks' mean place as the datum: with the motions as orthonormal
// columns G, any generalised inverse C of the normal matrix becomes P C P, where P = I - G G'.
import { Matrix, QrDecomposition } from 'ml-matrix';
import { centroid, cross, subtract, type Vector } from '../../math/vector.js';
import type { Block } from './blocks.js';
import type { EnvelopeMatrix } from './envelope-matrix.js';
import type { Layout } from './layout.js';

/** The step that a shared block takes under each free motion. Undefined for a block that they leave alone. */
export type Gauge = (block: Block) => number[][] | undefined;

const AXES: Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Shifting and turning blocks that are points in space, and with `freeScale` also scaling them. */
export function pointGauge(points: readonly Block[], freeScale: boolean): Gauge {
  const members = new Set(points);
  const centre = centroid(points.map((point) => point.values as Vector));
  return (block) => {
    if (!members.has(block)) return undefined;
    const arm = subtract(block.values as Vector, centre);
    return [...AXES, ...AXES.map((axis) => cross(axis, arm)), ...(freeScale ? [arm] : [])];
  };
}

export class InnerConstraints {
  /** G, C G and G' C G. */
  private readonly motions: Matrix;
  private readonly spread: Matrix;
  private readonly core: Matrix;

  /** `factored` is the normal matrix made regular at the columns that `datumColumns` chose. */
  constructor(motions: Matrix, factored: EnvelopeMatrix) {
    this.motions = motions;
    this.spread = new Matrix(motions.rows, motions.columns);
    for (let motion = 0; motion < motions.columns; motion++) {
      const column = Float64Array.from(motions.getColumn(motion));
      factored.solve(column);
      this.spread.setColumn(motion, column);
    }
    this.core = motions.transpose().mmul(this.spread);
  }

  /** Overwrites a step with P times it. */
  projectStep(step: Float64Array): void {
    const along = this.motions.mmul(this.motions.transpose().mmul(Matrix.columnVector(step)));
    for (let row = 0; row < step.length; row++) step[row] -= along.get(row, 0);
  }

  /** The given rows and columns of P C P, from the same ones of C. */
  project(inverse: number[], columns: number[]): number[] {
    const motions = this.motions.subMatrixRow(columns);
    const mixed = motions.mmul(this.spread.subMatrixRow(columns).transpose());
    return Matrix.from1DArray(columns.length, columns.length, inverse)
      .sub(mixed)
      .sub(mixed.transpose())
      .add(motions.mmul(this.core).mmul(motions.transpose()))
      .to1DArray();
  }
}

/** G, with one row for each of the `size` shared columns. */
export function gaugeMotions(gauge: Gauge, layout: Layout, size: number): Matrix {
  const motions: Float64Array[] = [];
  for (const block of layout.shared) {
    for (const [motion, step] of (gauge(block) ?? []).entries()) {
      motions[motion] ??= new Float64Array(size);
      motions[motion].set(step, layout.columnOf(block));
    }
  }
  return new QrDecomposition(new Matrix(motions).transpose()).orthogonalMatrix;
}

/** One column for each motion, such that holding them stops all the motions firmly: Gram-Schmidt with pivoting. */
export function datumColumns(motions: Matrix): number[] {
  const rest = motions.clone();
  return Array.from({ length: motions.columns }, () => {
    const squares = rest.clone().mul(rest).sum('row');
    const best = squares.reduce((most, square, row) => (square > squares[most] ? row : most), 0);
    const pivot = rest.getRowVector(best);
    rest.sub(rest.mmul(pivot.transpose()).mmul(pivot).div(squares[best]));
    return best;
  });
}
