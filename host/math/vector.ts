// Vectors as values, for code outside the hot loops. shared/math/ has the forms that do not allocate.
import { addScaled, crossInto, dot } from '../../shared/math/vector.js';

export { dot };
export type Vector = [x: number, y: number, z: number];

/** a + factor b */
export function add(a: Vector, b: Vector, factor = 1): Vector {
  const sum: Vector = [0, 0, 0];
  addScaled(sum, a, b, factor);
  return sum;
}

export const subtract = (a: Vector, b: Vector): Vector => add(a, b, -1);
export const scale = (a: Vector, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor];
export const norm = (a: Vector): number => Math.sqrt(dot(a, a));
export const distance = (a: Vector, b: Vector): number => norm(subtract(a, b));
export const unit = (a: Vector): Vector => scale(a, 1 / norm(a));

export function cross(a: Vector, b: Vector): Vector {
  const product: Vector = [0, 0, 0];
  crossInto(product, a, b);
  return product;
}

export function centroid(points: readonly Vector[]): Vector {
  return scale(
    points.reduce((sum, point) => add(sum, point), [0, 0, 0]),
    1 / points.length,
  );
}
