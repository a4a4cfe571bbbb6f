import type { Layout } from './layout.js';
import { type Observations, squaredLength } from './problem.js';

/** Evaluates one observation at a time, weighted by its loss, and sorts its free columns into frame and shared. */
export class Linearizer {
  readonly residual: Float64Array;
  readonly jacobian: Float64Array;
  rows = 0;
  width = 0;
  /** The Jacobian column at which the frame's parameters start. */
  frameColumn = 0;
  /** For each free shared parameter: its column in the Jacobian, and in the normal equations. */
  readonly sources: Int32Array;
  readonly targets: Int32Array;
  sharedCount = 0;

  constructor(
    private readonly kinds: readonly Observations[],
    private readonly layout: Layout,
  ) {
    let widest = 0;
    for (let observation = 0; observation < layout.blocksOfObservation.count; observation++) {
      widest = Math.max(widest, this.widthOf(observation));
    }
    const tallest = kinds.reduce((most, kind) => Math.max(most, kind.size), 0);
    this.residual = new Float64Array(tallest);
    this.jacobian = new Float64Array(tallest * widest);
    this.sources = new Int32Array(widest);
    this.targets = new Int32Array(widest);
  }

  cost(): number {
    let sum = 0;
    for (const kind of this.kinds) {
      for (let index = 0; index < kind.count; index++) {
        kind.evaluate(index, this.residual);
        const square = squaredLength(this.residual, kind.size);
        sum += kind.loss ? kind.loss.cost(square) : square;
      }
    }
    return sum;
  }

  load(observation: number): void {
    const { residual, jacobian } = this;
    const { kindStarts } = this.layout;
    let kindIndex = 0;
    while (observation >= kindStarts[kindIndex + 1]) kindIndex++;
    const kind = this.kinds[kindIndex];
    this.rows = kind.size;
    this.width = this.widthOf(observation);
    const length = this.rows * this.width;
    for (let i = 0; i < length; i++) jacobian[i] = 0;
    kind.evaluate(observation - kindStarts[kindIndex], residual, jacobian);
    const root = kind.loss ? Math.sqrt(kind.loss.weight(squaredLength(residual, kind.size))) : 1;
    if (root !== 1) {
      for (let row = 0; row < kind.size; row++) residual[row] *= root;
      for (let i = 0; i < length; i++) jacobian[i] *= root;
    }
    this.sortColumns(observation);
  }

  private widthOf(observation: number): number {
    const { starts, items } = this.layout.blocksOfObservation;
    let width = 0;
    for (let i = starts[observation]; i < starts[observation + 1]; i++) width += this.layout.blocks[items[i]].size;
    return width;
  }

  private sortColumns(observation: number): void {
    const { blocks, blocksOfObservation, columnOfBlock, frameCount } = this.layout;
    const { starts, items } = blocksOfObservation;
    let count = 0;
    for (let i = starts[observation], column = 0; i < starts[observation + 1]; i++) {
      const { size, held } = blocks[items[i]];
      const target = columnOfBlock[items[i]];
      if (items[i] < frameCount) this.frameColumn = column;
      for (let k = 0; target >= 0 && k < size; k++, count++) {
        this.sources[count] = column + k;
        this.targets[count] = target + k;
      }
      for (let k = 0; k < held.length; k++) {
        for (let row = 0; row < this.rows; row++) this.jacobian[row * this.width + column + held[k]] = 0;
      }
      column += size;
    }
    this.sharedCount = count;
  }
}
