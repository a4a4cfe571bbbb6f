// Vectors as values, for code outside the hot loops. shared/math/ has the forms that do not allocate.

export type Vector = [x: number, y: number, z: number];

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** a + factor b */
export function add(a: Vector, b: Vector, factor = 1): Vector {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export const subtract = (a: Vector, b: Vector): Vector => add(a, b, -1);
export const scale = (a: Vector, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor];
export const norm = (a: Vector): number => Math.sqrt(dot(a, a));
export const distance = (a: Vector, b: Vector): number => norm(subtract(a, b));
export const unit = (a: Vector): Vector => scale(a, 1 / norm(a));

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function centroid(points: readonly Vector[]): Vector {
  return scale(
    points.reduce((sum, point) => add(sum, point), [0, 0, 0]),
    1 / points.length,
  );
}

/** The root mean square distance from the centroid. */
export function scatter(points: readonly Vector[]): number {
  const centre = centroid(points);
  return Math.sqrt(points.reduce((sum, point) => sum + distance(point, centre) ** 2, 0) / points.length);
}

/** The first three numbers of one of the core's arrays. */
export const vectorOf = (values: ArrayLike<number>): Vector => [values[0], values[1], values[2]];
