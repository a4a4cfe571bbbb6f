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
