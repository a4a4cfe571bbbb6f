// The motion that minimises sum |to - (s R from + p)|^2. About the two centroids, R is the rotation nearest to
// sum to from', and that problem's eigenvalue over sum |from|^2 is s.
import { NoAnswerError } from '../errors.js';
import { makePose, type Pose, transformPoint } from '../math/pose.js';
import { rotate } from '../math/quaternion.js';
import { rms } from '../math/statistics.js';
import { add, centroid, distance, dot, scale, subtract, type Vector } from '../math/vector.js';
import { anyNearestRotation, isUnique } from './nearest-rotation.js';

export interface PointFit {
  /** Applies after `scale`. */
  pose: Pose;
  scale: number;
  /** Maps a point as the fit maps `from` onto `to`. */
  apply(point: Vector): Vector;
  /** The distance left at each point. */
  errors: number[];
  rms: number;
}

/** A rigid fit, or a similarity with `freeScale`. Throws NoAnswerError for points on one line. */
export function fitPoints(from: readonly Vector[], to: readonly Vector[], { freeScale = false } = {}): PointFit {
  const [fromCentre, toCentre] = [centroid(from), centroid(to)];
  const correlation = new Float64Array(9);
  let spread = 0;
  from.forEach((point, index) => {
    const [a, b] = [subtract(point, fromCentre), subtract(to[index], toCentre)];
    for (let i = 0; i < 9; i++) correlation[i] += b[Math.floor(i / 3)] * a[i % 3];
    spread += dot(a, a);
  });
  const nearest = anyNearestRotation(correlation);
  if (!isUnique(nearest)) {
    throw new NoAnswerError('the points lie on one line, so the turn about it is unknown. Add a point off that line.');
  }
  const { quaternion, eigenvalue } = nearest;
  const factor = freeScale ? eigenvalue / spread : 1;
  const pose = makePose(add(toCentre, rotate(quaternion, fromCentre), -factor), quaternion);
  const apply = (point: Vector): Vector => transformPoint(pose, scale(point, factor));
  const errors = from.map((point, index) => distance(apply(point), to[index]));
  return { pose, scale: factor, apply, errors, rms: rms(errors) };
}
