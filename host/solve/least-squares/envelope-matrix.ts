// A symmetric positive definite matrix whose rows are stored from their first nonzero column to the diagonal. Its
// Cholesky factor fits in the same envelope. The work goes in 3 x 3 tiles, whose nine sums and six operands just fit
// the processor's floating-point registers.
import { InputError } from '../../errors.js';

const TILE = 3;
/** 2 GB of doubles. */
const MOST_ENTRIES = 2 ** 28;

export class EnvelopeMatrix {
  /** Rounded up to whole tiles. */
  readonly size: number;
  /** Entry (row, column <= row) is `entries[rowStart[row] + column]`. */
  readonly entries: Float64Array;
  readonly rowStart: Int32Array;
  private readonly firstColumn: Int32Array;

  constructor(firstColumns: Int32Array) {
    this.size = Math.ceil(firstColumns.length / TILE) * TILE;
    this.rowStart = new Int32Array(this.size);
    this.firstColumn = new Int32Array(this.size);
    let length = 0;
    for (let top = 0; top < this.size; top += TILE) {
      const first = Math.floor(Math.min(...firstColumns.subarray(top, top + TILE)) / TILE) * TILE;
      for (let row = top; row < top + TILE; row++) {
        this.firstColumn[row] = first;
        this.rowStart[row] = length - first;
        length += top + TILE - first;
      }
    }
    if (length > MOST_ENTRIES) {
      throw new InputError(
        `${firstColumns.length} coupled unknowns would need more than 2 GB. Calibrate one part at a time.`,
      );
    }
    this.entries = new Float64Array(length);
  }

  /** Roughly how many calls of `times` take as long as `factor`, from the mean length of a row. */
  get productsPerFactor(): number {
    return this.entries.length / (this.size || 1) / 6;
  }

  times(x: Float64Array): Float64Array {
    const { entries, rowStart } = this;
    const product = new Float64Array(this.size);
    for (let top = 0; top < this.size; top += TILE) {
      const [a0, a1, a2] = [rowStart[top], rowStart[top + 1], rowStart[top + 2]];
      const [x0, x1, x2] = [x[top], x[top + 1], x[top + 2]];
      let [s0, s1, s2] = [0, 0, 0];
      for (let k = this.firstColumn[top]; k < top; k++) {
        const e0 = entries[(a0 + k) | 0];
        const e1 = entries[(a1 + k) | 0];
        const e2 = entries[(a2 + k) | 0];
        s0 += e0 * x[k];
        s1 += e1 * x[k];
        s2 += e2 * x[k];
        product[k] += e0 * x0 + e1 * x1 + e2 * x2;
      }
      product[top] = s0 + entries[a0 + top] * x0 + entries[a1 + top] * x1 + entries[a2 + top] * x2;
      product[top + 1] = s1 + entries[a1 + top] * x0 + entries[a1 + top + 1] * x1 + entries[a2 + top + 1] * x2;
      product[top + 2] = s2 + entries[a2 + top] * x0 + entries[a2 + top + 1] * x1 + entries[a2 + top + 2] * x2;
    }
    return product;
  }

  /** Overwrites A with L, where A = L L'. False when A is not positive definite. */
  factor(): boolean {
    const { entries, rowStart, firstColumn } = this;
    for (let top = 0; top < this.size; top += TILE) {
      const first = firstColumn[top];
      const stride = rowStart[top + 1] - rowStart[top];
      this.substitute(entries, rowStart[top], stride, first, top);
      this.subtractProducts(entries, rowStart[top], stride, first, top);
      for (let row = top; row < top + TILE; row++) {
        for (let column = top; column <= row; column++) {
          let sum = entries[rowStart[row] + column];
          for (let k = top; k < column; k++) sum -= entries[rowStart[row] + k] * entries[rowStart[column] + k];
          if (column === row && !(sum > 0)) return false;
          entries[rowStart[row] + column] = column === row ? Math.sqrt(sum) : sum / entries[rowStart[column] + column];
        }
      }
    }
    return true;
  }

  /** After `factor`: overwrites b with the x of A x = b. */
  solve(b: Float64Array): void {
    const { entries, rowStart, firstColumn } = this;
    for (let row = 0; row < this.size; row++) {
      const start = rowStart[row];
      let sum = b[row];
      for (let k = firstColumn[row]; k < row; k++) sum -= entries[start + k] * b[k];
      b[row] = sum / entries[start + row];
    }
    for (let row = this.size - 1; row >= 0; row--) {
      const start = rowStart[row];
      const x = b[row] / entries[start + row];
      b[row] = x;
      for (let k = firstColumn[row]; k < row; k++) b[k] -= entries[start + k] * x;
    }
  }

  /** After `factor`: the given rows and columns of the inverse of A, as (L^-1 E)' (L^-1 E) for unit columns E. */
  inverseAt(indices: readonly number[]): number[] {
    const { size } = this;
    const solved = new Float64Array(Math.ceil(indices.length / TILE) * TILE * size);
    for (const [i, index] of indices.entries()) solved[i * size + index] = 1;
    for (let i = 0; i < indices.length; i += TILE) {
      const first = Math.floor(Math.min(...indices.slice(i, i + TILE)) / TILE) * TILE;
      this.substitute(solved, i * size, size, first, size);
    }
    return indices.flatMap((index, i) =>
      indices.map((_, j) => {
        let sum = 0;
        for (let k = index; k < size; k++) sum += solved[i * size + k] * solved[j * size + k];
        return sum;
      }),
    );
  }

  /** Solves L x = b in place for three vectors b, `stride` apart, from element `first` up to `end`. */
  private substitute(panel: Float64Array, start: number, stride: number, first: number, end: number): void {
    const { entries: l, rowStart } = this;
    for (let top = first; top < end; top += TILE) {
      this.subtractProducts(panel, start, stride, first, top);
      const row0 = rowStart[top] + top;
      const row1 = rowStart[top + 1] + top;
      const row2 = rowStart[top + 2] + top;
      for (let i = 0, at = start + top; i < TILE; i++, at += stride) {
        panel[at] /= l[row0];
        panel[at + 1] = (panel[at + 1] - l[row1] * panel[at]) / l[row1 + 1];
        panel[at + 2] = (panel[at + 2] - l[row2] * panel[at] - l[row2 + 1] * panel[at + 1]) / l[row2 + 2];
      }
    }
  }

  /** From the panel's tile at `top`, takes the products of its three vectors with the three rows of L at `top`. */
  private subtractProducts(panel: Float64Array, start: number, stride: number, first: number, top: number): void {
    const { entries, rowStart } = this;
    const a0 = start;
    const a1 = a0 + stride;
    const a2 = a1 + stride;
    const b0 = rowStart[top];
    const b1 = rowStart[top + 1];
    const b2 = rowStart[top + 2];
    // biome-ignore format: the sums stand as they do in the tile
    let s00 = 0, s01 = 0, s02 = 0,
        s10 = 0, s11 = 0, s12 = 0,
        s20 = 0, s21 = 0, s22 = 0;
    // `| 0` spares each index an overflow check.
    for (let k = Math.max(first, this.firstColumn[top]); k < top; k++) {
      const y0 = entries[(b0 + k) | 0];
      const y1 = entries[(b1 + k) | 0];
      const y2 = entries[(b2 + k) | 0];
      const x0 = panel[(a0 + k) | 0];
      s00 += x0 * y0;
      s01 += x0 * y1;
      s02 += x0 * y2;
      const x1 = panel[(a1 + k) | 0];
      s10 += x1 * y0;
      s11 += x1 * y1;
      s12 += x1 * y2;
      const x2 = panel[(a2 + k) | 0];
      s20 += x2 * y0;
      s21 += x2 * y1;
      s22 += x2 * y2;
    }
    subtractThree(panel, a0 + top, s00, s01, s02);
    subtractThree(panel, a1 + top, s10, s11, s12);
    subtractThree(panel, a2 + top, s20, s21, s22);
  }
}

function subtractThree(target: Float64Array, at: number, a: number, b: number, c: number): void {
  target[at] -= a;
  target[at + 1] -= b;
  target[at + 2] -= c;
}
