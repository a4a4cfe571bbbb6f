import { centroid, cross, subtract, type Vector } from '../math/vector.js';
import { eigenpairs } from './symmetric-eigen.js';

export interface PrincipalAxes {
  centre: Vector;
  /** Right-handed, the longest first. The last is the normal of the best plane. */
  axes: Vector[];
  /** The root mean square distance from the centre along each axis. */
  spreads: number[];
}

export function principalAxes(points: readonly Vector[]): PrincipalAxes {
  const centre = centroid(points);
  const scatter = new Float64Array(9);
  for (const point of points) {
    const arm = subtract(point, centre);
    for (let i = 0; i < 9; i++) scatter[i] += (arm[Math.floor(i / 3)] * arm[i % 3]) / points.length;
  }
  const pairs = eigenpairs(scatter);
  const [first, second] = pairs.map(({ vector }) => vector as Vector);
  const spreads = pairs.map(({ value }) => Math.sqrt(Math.max(value, 0)));
  return { centre, axes: [first, second, cross(first, second)], spreads };
}

/** Thinner than this, a set of points says little about a turn about its length. */
const LEAST_WIDTH = 0.05;

export function nearlyOnOneLine(points: readonly Vector[]): boolean {
  const [length, width] = principalAxes(points).spreads;
  return !(width > LEAST_WIDTH * length);
}
