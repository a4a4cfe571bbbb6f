import { positionOf, rotationOf } from '../../math/pose.js';
import { normalized, type Quaternion, rotate, toMatrix } from '../../math/quaternion.js';
import { unit, type Vector } from '../../math/vector.js';
import type { Camera } from './camera.js';

/** The squared tangent of 85 degrees. No pinhole sees further round, and its equations blow up at 90. */
const WIDEST_SQUARE = 130;
const UNDISTORT_STEPS = 20;

/** Between points in the rig's frame and one camera's image. */
export class Projector {
  /** After `project`: the image point, and the point's X / Z and Y / Z. */
  readonly image = new Float64Array(4);
  /** After `project` with slopes: du / d(point), then dv / d(point). */
  readonly slopes = new Float64Array(6);
  readonly origin: Vector;
  /** Image units to the radian. */
  readonly focalLength: number;
  /** fx, fy, cx, cy, skew, k1, k2. A calibration may put its own changing numbers here. */
  intrinsics: readonly number[];
  private readonly rotation: Quaternion;
  private readonly matrix: Float64Array;

  constructor({ fx, fy, cx, cy, skew, k1, k2, rigFromCamera }: Camera) {
    this.intrinsics = [fx, fy, cx, cy, skew, k1, k2];
    this.focalLength = Math.sqrt(Math.abs(fx * fy));
    this.origin = positionOf(rigFromCamera);
    this.rotation = normalized(rotationOf(rigFromCamera));
    this.matrix = new Float64Array(toMatrix(this.rotation));
  }

  /** False for a point beside or behind the camera. */
  project(point: Float64Array, withSlopes = false): boolean {
    const { matrix: m, origin, intrinsics, image, slopes } = this;
    const px = point[0] - origin[0];
    const py = point[1] - origin[1];
    const pz = point[2] - origin[2];
    const nearness = 1 / (m[2] * px + m[5] * py + m[8] * pz);
    const x = (m[0] * px + m[3] * py + m[6] * pz) * nearness;
    const y = (m[1] * px + m[4] * py + m[7] * pz) * nearness;
    const square = x * x + y * y;
    if (!(nearness > 0 && square < WIDEST_SQUARE)) return false;
    const fx = intrinsics[0];
    const fy = intrinsics[1];
    const skew = intrinsics[4];
    const stretch = 1 + square * (intrinsics[5] + square * intrinsics[6]);
    const growth = 2 * intrinsics[5] + 4 * square * intrinsics[6];
    const across = fx * x + skew * y;
    image[0] = across * stretch + intrinsics[2];
    image[1] = fy * y * stretch + intrinsics[3];
    image[2] = x;
    image[3] = y;
    if (!withSlopes) return true;
    const ux = (fx * stretch + across * growth * x) * nearness;
    const uy = (skew * stretch + across * growth * y) * nearness;
    const vx = fy * y * growth * x * nearness;
    const vy = fy * (stretch + y * growth * y) * nearness;
    const uz = -(ux * x + uy * y);
    const vz = -(vx * x + vy * y);
    slopes[0] = m[0] * ux + m[1] * uy + m[2] * uz;
    slopes[1] = m[3] * ux + m[4] * uy + m[5] * uz;
    slopes[2] = m[6] * ux + m[7] * uy + m[8] * uz;
    slopes[3] = m[0] * vx + m[1] * vy + m[2] * vz;
    slopes[4] = m[3] * vx + m[4] * vy + m[5] * vz;
    slopes[5] = m[6] * vx + m[7] * vy + m[8] * vz;
    return true;
  }

  /** The unit direction from `origin` along which an image point was seen: its back-projection. */
  direction(u: number, v: number): Vector {
    const [fx, fy, cx, cy, skew, k1, k2] = this.intrinsics;
    const y = (v - cy) / fy;
    const x = (u - cx - skew * y) / fx;
    const shrink = undistortion(x * x + y * y, k1, k2);
    return rotate(this.rotation, unit([x * shrink, y * shrink, 1]));
  }
}

/** The s of s (1 + k1 s^2 r^2 + k2 s^4 r^4) = 1, by Newton's method, which stops where the lens model folds back. */
function undistortion(distortedSquare: number, k1: number, k2: number): number {
  let shrink = 1;
  for (let step = 0; step < UNDISTORT_STEPS; step++) {
    const square = distortedSquare * shrink * shrink;
    const error = shrink * (1 + square * (k1 + square * k2)) - 1;
    const slope = 1 + square * (3 * k1 + 5 * square * k2);
    if (Math.abs(error) < 1e-15 || !(slope > 0)) break;
    shrink -= error / slope;
  }
  return shrink;
}
