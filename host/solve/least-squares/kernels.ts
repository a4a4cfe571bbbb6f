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
