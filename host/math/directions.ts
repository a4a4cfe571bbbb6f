import { fromRotationVector, type Quaternion } from './quaternion.js';
import { cross, dot, norm, scale, unit, type Vector } from './vector.js';

/** A unit vector at right angles to `direction`. */
export function perpendicularTo(direction: Vector): Vector {
  return unit(cross(direction, Math.abs(direction[0]) < Math.abs(direction[1]) ? [1, 0, 0] : [0, 1, 0]));
}

export const angleBetweenDirections = (a: Vector, b: Vector): number => Math.atan2(norm(cross(a, b)), dot(a, b));

/** The smallest rotation that takes the direction of `from` to that of `to`. */
export function turnBetween(from: Vector, to: Vector): Quaternion {
  const normal = cross(unit(from), unit(to));
  const axis = norm(normal) > 1e-12 ? unit(normal) : perpendicularTo(from);
  return fromRotationVector(scale(axis, angleBetweenDirections(from, to)));
}
