import { positionOf, rotationOf } from '../../math/pose.js';
import { normalized, type Quaternion, rotate } from '../../math/quaternion.js';
import { unit, type Vector } from '../../math/vector.js';
import type { Camera } from './camera.js';

/** The squared tangent of 85 degrees. No pinhole sees further round, and its equations blow up at 90. */
const WIDEST_SQUARE = 130;
const UNDISTORT_STEPS = 20;

export class Triple {
  constructor(
    public x = Number.NaN,
    public y = Number.NaN,
    public z = Number.NaN,
  ) {}
}

/** Between points in the rig's frame and one camera's image. Results are fields, which V8 reaches quicker than arrays. */
export class Projector {
  /** After `project`: the point in the camera's frame, as X / Z and Y / Z, and its image. */
  x = Number.NaN;
  y = Number.NaN;
  u = Number.NaN;
  v = Number.NaN;
  /** After `project` with slopes: the derivatives of u and v by the point. */
  readonly uSlope = new Triple();
  readonly vSlope = new Triple();
  readonly origin: Vector;
  /** Image units to the radian. */
  readonly focalLength: number;
  /** fx, fy, cx, cy, skew, k1, k2. A calibration may put its own changing numbers here. */
  intrinsics: readonly number[];
  private readonly rotation: Quaternion;
  /** The camera's origin and axes in the rig's frame. */
  private readonly centre: Triple;
  private readonly right: Triple;
  private readonly down: Triple;
  private readonly ahead: Triple;

  constructor({ fx, fy, cx, cy, skew, k1, k2, rigFromCamera }: Camera) {
    this.intrinsics = [fx, fy, cx, cy, skew, k1, k2];
    this.focalLength = Math.sqrt(Math.abs(fx * fy));
    this.origin = positionOf(rigFromCamera);
    this.rotation = normalized(rotationOf(rigFromCamera));
    this.centre = new Triple(...this.origin);
    this.right = new Triple(...rotate(this.rotation, [1, 0, 0]));
    this.down = new Triple(...rotate(this.rotation, [0, 1, 0]));
    this.ahead = new Triple(...rotate(this.rotation, [0, 0, 1]));
  }

  /** False for a point beside or behind the camera. */
  project(point: Triple, withSlopes = false): boolean {
    const { centre, right, down, ahead, intrinsics, uSlope, vSlope } = this;
    const px = point.x - centre.x;
    const py = point.y - centre.y;
    const pz = point.z - centre.z;
    const nearness = 1 / (ahead.x * px + ahead.y * py + ahead.z * pz);
    const x = (right.x * px + right.y * py + right.z * pz) * nearness;
    const y = (down.x * px + down.y * py + down.z * pz) * nearness;
    const square = x * x + y * y;
    if (!(nearness > 0 && square < WIDEST_SQUARE)) return false;
    const fx = intrinsics[0];
    const fy = intrinsics[1];
    const skew = intrinsics[4];
    const stretch = 1 + square * (intrinsics[5] + square * intrinsics[6]);
    const growth = 2 * intrinsics[5] + 4 * square * intrinsics[6];
    const across = fx * x + skew * y;
    this.x = x;
    this.y = y;
    this.u = across * stretch + intrinsics[2];
    this.v = fy * y * stretch + intrinsics[3];
    if (!withSlopes) return true;
    const ux = (fx * stretch + across * growth * x) * nearness;
    const uy = (skew * stretch + across * growth * y) * nearness;
    const vx = fy * y * growth * x * nearness;
    const vy = fy * (stretch + y * growth * y) * nearness;
    const uz = -(ux * x + uy * y);
    const vz = -(vx * x + vy * y);
    uSlope.x = right.x * ux + down.x * uy + ahead.x * uz;
    uSlope.y = right.y * ux + down.y * uy + ahead.y * uz;
    uSlope.z = right.z * ux + down.z * uy + ahead.z * uz;
    vSlope.x = right.x * vx + down.x * vy + ahead.x * vz;
    vSlope.y = right.y * vx + down.y * vy + ahead.y * vz;
    vSlope.z = right.z * vx + down.z * vy + ahead.z * vz;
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
