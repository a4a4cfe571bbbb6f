// The normal equations with the frames eliminated. For frames f and shared parameters s they are
//   [V  W] [f]     [g]
//   [W' U] [s] = - [h],   and V is block diagonal.
// With V = L L', Y = L^-1 W and z = L^-1 g, the Schur complement gives (U - Y'Y) s = -(h - Y'z), then L' f = -(z + Y s).
import { choleskyFactor } from '../../../shared/math/cholesky.js';
import { EnvelopeMatrix } from './envelope-matrix.js';
import { addProducts, product, STRIP, slope, subtractStrip, subtractThreeStrips } from './kernels.js';
import { Layout } from './layout.js';
import { Linearizer } from './linearizer.js';
import { addPoseProducts } from './pose-products.js';
import type { Problem } from './problem.js';

/**
 * Numbers that the store holds, unless one frame needs more. A longer recording goes through it in batches, and a frame's
 * own step then costs a second linearisation, so that memory does not grow with the frames.
 */
const STORE_SIZE = 2 ** 21;

export class ReducedEquations {
  readonly layout: Layout;
  readonly linearizer: Linearizer;
  /** U - Y'Y, damped. */
  readonly matrix: EnvelopeMatrix;
  /** h - Y'z. */
  readonly gradient: Float64Array;
  /** The diagonal of U, which scales the damping. */
  readonly diagonal: Float64Array;
  /** The sum of z'z: the fall in cost that the frames would make alone. */
  frameGain = 0;
  /** For each frame of a batch in turn: L, then z, then the columns of Y. The last strip may read past them. */
  private readonly store: Float64Array;
  private readonly storeStarts: Int32Array;
  /** The first frame of each batch, and then the number of frames. */
  private readonly batchStarts = [0];
  private damping = 0;
  private readonly frameSizes: Int32Array;
  /** Where each shared column stands among those of the group in hand. */
  private readonly places: Int32Array;

  constructor(problem: Problem) {
    this.layout = new Layout(problem);
    this.linearizer = new Linearizer(problem.observations, this.layout);
    this.matrix = new EnvelopeMatrix(this.layout.firstColumns());
    this.gradient = new Float64Array(this.matrix.size);
    this.diagonal = new Float64Array(this.matrix.size);
    this.places = new Int32Array(this.matrix.size);
    const { blocks, frameCount } = this.layout;
    this.frameSizes = new Int32Array(frameCount).map((_, frame) => blocks[frame].size);
    this.storeStarts = new Int32Array(frameCount);
    let [end, longest] = [0, 0];
    for (let frame = 0; frame < frameCount; frame++) {
      if (end > 0 && end + this.lengthOf(frame) > STORE_SIZE) {
        this.batchStarts.push(frame);
        end = 0;
      }
      this.storeStarts[frame] = end;
      end += this.lengthOf(frame);
      longest = Math.max(longest, end);
    }
    this.batchStarts.push(frameCount);
    this.store = new Float64Array(longest + STRIP);
  }

  /** Linearises at the blocks' present values. False when a frame's equations cannot be solved. */
  build(damping: number): boolean {
    const { matrix, diagonal, layout, batchStarts } = this;
    for (const array of [matrix.entries, this.gradient, diagonal]) array.fill(0);
    this.frameGain = 0;
    this.damping = damping;
    const places = layout.groupsOfBlock.starts.slice(layout.frameCount);
    for (let batch = 1; batch < batchStarts.length; batch++) {
      for (let frame = batchStarts[batch - 1]; frame < batchStarts[batch]; frame++) {
        this.frameGain += this.eliminate(frame, true);
        if (Number.isNaN(this.frameGain)) return false;
      }
      for (let i = 0; i < places.length - 1; i++)
        places[i] = this.subtractComplement(layout.frameCount + i, places[i], batchStarts[batch]);
    }
    const { starts, items } = layout.observationsOfGroup;
    for (let i = starts[layout.frameCount]; i < items.length; i++) {
      this.linearizer.load(items[i]);
      this.addShared();
    }
    for (let row = 0; row < matrix.size; row++) {
      matrix.entries[matrix.rowStart[row] + row] += dampingTerm(diagonal[row], damping);
    }
    return true;
  }

  /** Moves every block, given the step of the shared parameters. */
  takeStep(sharedStep: Float64Array): void {
    const { blocks, frameCount, columnOfBlock } = this.layout;
    const step = new Float64Array(this.frameSizes.reduce((most, size) => Math.max(most, size), 0));
    // The frames go first, while the shared blocks are still where they were linearised.
    for (let frame = 0; frame < frameCount; frame++) {
      if (this.batchStarts.length > 2) this.eliminate(frame, false);
      this.frameStep(frame, sharedStep, step);
      blocks[frame].move(step);
    }
    for (let block = frameCount; block < blocks.length; block++)
      if (columnOfBlock[block] >= 0) blocks[block].move(sharedStep, columnOfBlock[block]);
  }

  private frameStep(frame: number, sharedStep: Float64Array, step: Float64Array): void {
    const { size } = this.layout.blocks[frame];
    const { starts, items } = this.layout.columnsOfGroup;
    const { store } = this;
    const start = this.storeStarts[frame];
    for (let k = 0; k < size; k++) step[k] = -store[start + size * size + k];
    for (let i = starts[frame], at = start + size * (size + 1); i < starts[frame + 1]; i++, at += size) {
      const moved = sharedStep[items[i]];
      for (let k = 0; k < size; k++) step[k] -= store[at + k] * moved;
    }
    for (let k = size - 1; k >= 0; k--) {
      for (let later = k + 1; later < size; later++) step[k] -= store[start + later * size + k] * step[later];
      step[k] /= store[start + k * size + k];
    }
  }

  private lengthOf(frame: number): number {
    const { starts } = this.layout.columnsOfGroup;
    const size = this.frameSizes[frame];
    return size * (size + 1 + starts[frame + 1] - starts[frame]);
  }

  /** Adds the loaded observation to U and h. */
  private addShared(): void {
    const { linearizer, gradient, diagonal } = this;
    const { entries, rowStart } = this.matrix;
    const { jacobian, residual, sources, targets, sharedCount, rows, width } = linearizer;
    for (let a = 0; a < sharedCount; a++) {
      const row = targets[a];
      const source = sources[a];
      gradient[row] += slope(jacobian, source, residual, rows, width);
      diagonal[row] += product(jacobian, source, source, rows, width);
      for (let b = 0; b < sharedCount; b++) {
        if (targets[b] <= row)
          entries[rowStart[row] + targets[b]] += product(jacobian, source, sources[b], rows, width);
      }
    }
  }

  /** Sums V, g and W into the frame's store. */
  private addFrame(frame: number, store: Float64Array, withShared: boolean): void {
    const { linearizer, places } = this;
    const { jacobian, residual, sources, targets } = linearizer;
    const { columnsOfGroup: columns, observationsOfGroup: members } = this.layout;
    const size = this.frameSizes[frame];
    const slopes = store.subarray(size * size);
    for (let i = columns.starts[frame], at = size * (size + 1); i < columns.starts[frame + 1]; i++, at += size) {
      places[columns.items[i]] = at;
    }
    for (let member = members.starts[frame]; member < members.starts[frame + 1]; member++) {
      linearizer.load(members.items[member]);
      if (withShared) this.addShared();
      const { frameColumn, sharedCount, rows, width } = linearizer;
      const unrolled = rows === 2 && size >= STRIP ? STRIP : 0;
      if (unrolled > 0) addPoseProducts(store, size, slopes, jacobian, frameColumn, width, residual, 1);
      for (let k = unrolled; k < size; k++) {
        slopes[k] += slope(jacobian, frameColumn + k, residual, rows, width);
        addProducts(store, k * size, k + 1, jacobian, frameColumn + k, frameColumn, rows, width);
      }
      for (let a = 0; a < sharedCount; a++) {
        addProducts(store, places[targets[a]], size, jacobian, sources[a], frameColumn, rows, width);
      }
    }
  }

  /** Fills the frame's store. Returns z'z, or NaN when V is singular. */
  private eliminate(frame: number, withShared: boolean): number {
    const size = this.frameSizes[frame];
    const store = this.store.subarray(this.storeStarts[frame], this.storeStarts[frame] + this.lengthOf(frame)).fill(0);
    this.addFrame(frame, store, withShared);
    for (let k = 0; k < size; k++) store[k * size + k] += dampingTerm(store[k * size + k], this.damping);
    if (!choleskyFactor(store, size)) return Number.NaN;
    for (let k = 0; k < size; k++) {
      const reciprocal = 1 / store[k * size + k];
      for (let at = size * size; at < store.length; at += size) {
        let sum = store[at + k];
        for (let j = 0; j < k; j++) sum -= store[k * size + j] * store[at + j];
        store[at + k] = sum * reciprocal;
      }
    }
    let gain = 0;
    for (let k = 0; k < size; k++) gain += store[size * size + k] ** 2;
    return gain;
  }

  /**
   * Takes Y'Y and Y'z from one block's rows. Block by block, and not frame by frame, those rows stay in the cache. It goes
   * through the block's frames from `place` in their list up to `endFrame`, and returns the place that it reached.
   */
  private subtractComplement(block: number, place: number, endFrame: number): number {
    const { store, gradient } = this;
    const { entries, rowStart } = this.matrix;
    const { blocks, columnOfBlock, columnsOfGroup, groupsOfBlock } = this.layout;
    const columns = columnsOfGroup.items;
    const [top, rows] = [columnOfBlock[block], blocks[block].size];
    for (let i = place; i < groupsOfBlock.starts[block + 1]; i++) {
      const frame = groupsOfBlock.items[i];
      if (frame >= endFrame) return i;
      const size = this.frameSizes[frame];
      const first = columnsOfGroup.starts[frame];
      const z = this.storeStarts[frame] + size * size;
      let own = first;
      while (columns[own] < top) own++;
      const y = z + (own - first + 1) * size;
      for (let row = 0; row < rows; row++) {
        for (let k = 0; k < size; k++) gradient[top + row] -= store[y + row * size + k] * store[z + k];
      }
      // A point seen from a pose is nearly all the work there ever is.
      const together = rows === 3 && size === STRIP;
      if (together) subtractThreeStrips(entries, rowStart, top, columns, first, own, store, y);
      const from = together ? own : first;
      for (let row = 0; row < rows; row++) {
        for (let k = 0; k < size; k += STRIP) {
          const mine = y + row * size + k;
          const other = y + (from - own) * size + k;
          subtractStrip(entries, rowStart[top + row], columns, from, own + row, store, mine, other, size, size - k);
        }
      }
    }
    return groupsOfBlock.starts[block + 1];
  }
}

/** A parameter that is held, or that nothing observes, has an empty row. A 1 on its diagonal makes its step zero. */
const dampingTerm = (diagonal: number, damping: number): number => (diagonal > 0 ? damping * diagonal : 1);
