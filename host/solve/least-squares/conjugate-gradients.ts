// Solves A x = b by conjugate gradients, scaled by the diagonal. A well-linked network of a thousand beacons needs a
// few dozen products with A, where its Cholesky factor costs as much as a few hundred.
import type { EnvelopeMatrix } from './envelope-matrix.js';

function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** `tolerance` is of the scaled residual. Undefined when `mostProducts` do not suffice. */
export function conjugateGradients(
  a: EnvelopeMatrix,
  b: Float64Array,
  tolerance: number,
  mostProducts: number,
): Float64Array | undefined {
  const scaled = (v: Float64Array): Float64Array => v.map((part, row) => part / a.entries[a.rowStart[row] + row]);
  const [x, residual, direction] = [new Float64Array(a.size), b.slice(), scaled(b)];
  let square = inner(residual, direction);
  const goal = tolerance ** 2 * square;
  for (let products = 0; products < mostProducts && square > goal; products++) {
    const image = a.times(direction);
    const length = square / inner(direction, image);
    if (!(length > 0)) return undefined;
    for (let i = 0; i < a.size; i++) {
      x[i] += length * direction[i];
      residual[i] -= length * image[i];
    }
    const [descent, before] = [scaled(residual), square];
    square = inner(residual, descent);
    for (let i = 0; i < a.size; i++) direction[i] = descent[i] + (square / before) * direction[i];
  }
  return square <= goal ? x : undefined;
}
