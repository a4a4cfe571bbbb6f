// The innermost loops of the normal equations. A Jacobian has `rows` rows of `width` numbers; two rows, an image
// point, is the case worth a path of its own. `| 0` spares an index its overflow check.

/** Of the Jacobian's columns a and b. */
export function product(jacobian: Float64Array, a: number, b: number, rows: number, width: number): number {
  if (rows === 2) return jacobian[a] * jacobian[b] + jacobian[a + width] * jacobian[b + width];
  let sum = 0;
  for (let row = 0; row < rows; row++) sum += jacobian[row * width + a] * jacobian[row * width + b];
  return sum;
}

/** Of one column with the residual. */
export function slope(jacobian: Float64Array, a: number, residual: Float64Array, rows: number, width: number): number {
  if (rows === 2) return jacobian[a] * residual[0] + jacobian[a + width] * residual[1];
  let sum = 0;
  for (let row = 0; row < rows; row++) sum += jacobian[row * width + a] * residual[row];
  return sum;
}

/** To `count` sums from `at` on, adds the products of column a with the columns from b on. */
export function addProducts(
  sums: Float64Array,
  at: number,
  count: number,
  jacobian: Float64Array,
  a: number,
  b: number,
  rows: number,
  width: number,
): void {
  if (rows !== 2) {
    for (let i = 0; i < count; i++) sums[at + i] += product(jacobian, a, b + i, rows, width);
    return;
  }
  const upper = jacobian[a];
  const lower = jacobian[a + width];
  const below = b + width;
  for (let i = 0; i < count; i++)
    sums[(at + i) | 0] += upper * jacobian[(b + i) | 0] + lower * jacobian[(below + i) | 0];
}

/**
 * For two rows and the six columns from `first` on: adds their products to a lower triangle whose rows are `stride`
 * apart, and their products with the residual to `slopes`. It is written out to keep its operands in registers.
 */
export function addPoseProducts(
  sums: Float64Array,
  stride: number,
  slopes: Float64Array,
  jacobian: Float64Array,
  first: number,
  width: number,
  residual: Float64Array,
): void {
  const u0 = jacobian[first];
  const v0 = jacobian[first + width];
  const u1 = jacobian[first + 1];
  const v1 = jacobian[first + width + 1];
  const u2 = jacobian[first + 2];
  const v2 = jacobian[first + width + 2];
  const u3 = jacobian[first + 3];
  const v3 = jacobian[first + width + 3];
  const u4 = jacobian[first + 4];
  const v4 = jacobian[first + width + 4];
  const u5 = jacobian[first + 5];
  const v5 = jacobian[first + width + 5];
  sums[0] += u0 * u0 + v0 * v0;
  sums[stride] += u1 * u0 + v1 * v0;
  sums[stride + 1] += u1 * u1 + v1 * v1;
  sums[2 * stride] += u2 * u0 + v2 * v0;
  sums[2 * stride + 1] += u2 * u1 + v2 * v1;
  sums[2 * stride + 2] += u2 * u2 + v2 * v2;
  sums[3 * stride] += u3 * u0 + v3 * v0;
  sums[3 * stride + 1] += u3 * u1 + v3 * v1;
  sums[3 * stride + 2] += u3 * u2 + v3 * v2;
  sums[3 * stride + 3] += u3 * u3 + v3 * v3;
  sums[4 * stride] += u4 * u0 + v4 * v0;
  sums[4 * stride + 1] += u4 * u1 + v4 * v1;
  sums[4 * stride + 2] += u4 * u2 + v4 * v2;
  sums[4 * stride + 3] += u4 * u3 + v4 * v3;
  sums[4 * stride + 4] += u4 * u4 + v4 * v4;
  sums[5 * stride] += u5 * u0 + v5 * v0;
  sums[5 * stride + 1] += u5 * u1 + v5 * v1;
  sums[5 * stride + 2] += u5 * u2 + v5 * v2;
  sums[5 * stride + 3] += u5 * u3 + v5 * v3;
  sums[5 * stride + 4] += u5 * u4 + v5 * v4;
  sums[5 * stride + 5] += u5 * u5 + v5 * v5;
  for (let i = 0; i < 6; i++)
    slopes[i] += jacobian[first + i] * residual[0] + jacobian[first + width + i] * residual[1];
}

/** A pose's worth of a column of Y, which the innermost loop holds in registers. */
export const STRIP = 6;

/** From the entries of one row at `columns[first..last]`, takes the products of the strip at `y` with those from `other` on. */
export function subtractStrip(
  entries: Float64Array,
  row: number,
  columns: Int32Array,
  first: number,
  last: number,
  store: Float64Array,
  y: number,
  other: number,
  stride: number,
  width: number,
): void {
  const y0 = store[y];
  const y1 = width > 1 ? store[y + 1] : 0;
  const y2 = width > 2 ? store[y + 2] : 0;
  const y3 = width > 3 ? store[y + 3] : 0;
  const y4 = width > 4 ? store[y + 4] : 0;
  const y5 = width > 5 ? store[y + 5] : 0;
  for (let i = first, at = other; i <= last; i++, at = (at + stride) | 0) {
    entries[(row + columns[i]) | 0] -=
      y0 * store[at] +
      y1 * store[(at + 1) | 0] +
      y2 * store[(at + 2) | 0] +
      (y3 * store[(at + 3) | 0] + y4 * store[(at + 4) | 0] + y5 * store[(at + 5) | 0]);
  }
}

/** The same for the three rows from `top` on, whose strips start at `y`, up to but not including `columns[end]`. */
export function subtractThreeStrips(
  entries: Float64Array,
  rowStart: Int32Array,
  top: number,
  columns: Int32Array,
  first: number,
  end: number,
  store: Float64Array,
  y: number,
): void {
  // biome-ignore format: one strip a line
  const a0 = store[y], a1 = store[y + 1], a2 = store[y + 2], a3 = store[y + 3], a4 = store[y + 4], a5 = store[y + 5],
        b0 = store[y + 6], b1 = store[y + 7], b2 = store[y + 8], b3 = store[y + 9], b4 = store[y + 10], b5 = store[y + 11],
        c0 = store[y + 12], c1 = store[y + 13], c2 = store[y + 14], c3 = store[y + 15], c4 = store[y + 16], c5 = store[y + 17];
  const rowA = rowStart[top];
  const rowB = rowStart[top + 1];
  const rowC = rowStart[top + 2];
  for (let i = first, at = y - (end - first) * STRIP; i < end; i++, at = (at + STRIP) | 0) {
    const x0 = store[at];
    const x1 = store[(at + 1) | 0];
    const x2 = store[(at + 2) | 0];
    const x3 = store[(at + 3) | 0];
    const x4 = store[(at + 4) | 0];
    const x5 = store[(at + 5) | 0];
    const column = columns[i];
    entries[(rowA + column) | 0] -= a0 * x0 + a1 * x1 + a2 * x2 + (a3 * x3 + a4 * x4 + a5 * x5);
    entries[(rowB + column) | 0] -= b0 * x0 + b1 * x1 + b2 * x2 + (b3 * x3 + b4 * x4 + b5 * x5);
    entries[(rowC + column) | 0] -= c0 * x0 + c1 * x1 + c2 * x2 + (c3 * x3 + c4 * x4 + c5 * x5);
  }
}
