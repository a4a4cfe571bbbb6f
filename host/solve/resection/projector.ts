import { positionOf, rotationOf } from '../../math/pose.js';
import { normalized, type Quaternion, rotate } from '../../math/quaternion.js';
import { unit, type Vector } from '../../math/vector.js';
import { type Camera, INTRINSICS } from './camera.js';

/** The squared tangent of 85 degrees. No pinhole sees further round, and its equations blow up at 90. */
const WIDEST_SQUARE = 130;
/** A fisheye may see behind itself, as far round as this many radians from its axis. */
const WIDEST_ANGLE = 2.6;
/** Within this many radians of the axis, a fisheye's equations are 0 / 0 and a pinhole's serve. */
const AXIAL_ANGLE = 1e-6;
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
  /** After `project`: the point on the ideal image, where the lens moves it to, and its image. */
  x = Number.NaN;
  y = Number.NaN;
  movedX = Number.NaN;
  movedY = Number.NaN;
  u = Number.NaN;
  v = Number.NaN;
  /** After `project` with slopes: the derivatives of u and v by the point. */
  readonly uSlope = new Triple();
  readonly vSlope = new Triple();
  readonly origin: Vector;
  /** Image units to the radian. */
  readonly focalLength: number;
  /** In the order of INTRINSICS. A calibration may put its own changing numbers here. */
  intrinsics: readonly number[];
  private readonly fisheye: boolean;
  /** After `distort`: d movedX / d x, d movedY / d y, and the two mixed derivatives, which are equal. */
  private xx = Number.NaN;
  private yy = Number.NaN;
  private xy = Number.NaN;
  private readonly rotation: Quaternion;
  /** The camera's origin and axes in the rig's frame. */
  private readonly centre: Triple;
  private readonly right: Triple;
  private readonly down: Triple;
  private readonly ahead: Triple;

  constructor(camera: Camera) {
    const { fx, fy, rigFromCamera } = camera;
    this.intrinsics = INTRINSICS.map((term) => camera[term] ?? 0);
    this.fisheye = camera.projection === 'fisheye';
    this.focalLength = Math.sqrt(Math.abs(fx * fy));
    this.origin = positionOf(rigFromCamera);
    this.rotation = normalized(rotationOf(rigFromCamera));
    this.centre = new Triple(...this.origin);
    this.right = new Triple(...rotate(this.rotation, [1, 0, 0]));
    this.down = new Triple(...rotate(this.rotation, [0, 1, 0]));
    this.ahead = new Triple(...rotate(this.rotation, [0, 0, 1]));
  }

  /** False for a point that is further round than the camera can see. */
  project(point: Triple, withSlopes = false): boolean {
    const { centre, right, down, ahead, intrinsics, uSlope, vSlope } = this;
    const px = point.x - centre.x;
    const py = point.y - centre.y;
    const pz = point.z - centre.z;
    const X = right.x * px + right.y * py + right.z * pz;
    const Y = down.x * px + down.y * py + down.z * pz;
    const Z = ahead.x * px + ahead.y * py + ahead.z * pz;
    const offAxis = X * X + Y * Y;
    // The ideal image is (X, Y) scale, and the gradient of the scale is (X outward, Y outward, forward).
    let scale = 1 / Z;
    let outward = 0;
    let forward = -scale * scale;
    if (this.fisheye) {
      const radius = Math.sqrt(offAxis);
      const angle = Math.atan2(radius, Z);
      if (!(angle < WIDEST_ANGLE && offAxis + Z * Z > 0)) return false;
      if (angle > AXIAL_ANGLE) {
        scale = angle / radius;
        forward = -1 / (offAxis + Z * Z);
        outward = -(Z * forward + scale) / offAxis;
      }
    } else if (!(Z > 0 && offAxis < WIDEST_SQUARE * Z * Z)) return false;
    this.x = X * scale;
    this.y = Y * scale;
    this.distort();
    const fx = intrinsics[0];
    const fy = intrinsics[1];
    const skew = intrinsics[4];
    this.u = fx * this.movedX + skew * this.movedY + intrinsics[2];
    this.v = fy * this.movedY + intrinsics[3];
    if (!withSlopes) return true;
    const uByX = fx * this.xx + skew * this.xy;
    const uByY = fx * this.xy + skew * this.yy;
    const vByX = fy * this.xy;
    const vByY = fy * this.yy;
    const uByScale = uByX * X + uByY * Y;
    const vByScale = vByX * X + vByY * Y;
    const ux = uByX * scale + uByScale * X * outward;
    const uy = uByY * scale + uByScale * Y * outward;
    const uz = uByScale * forward;
    const vx = vByX * scale + vByScale * X * outward;
    const vy = vByY * scale + vByScale * Y * outward;
    const vz = vByScale * forward;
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
    const [fx, fy, cx, cy, skew] = this.intrinsics;
    const movedY = (v - cy) / fy;
    this.undistort((u - cx - skew * movedY) / fx, movedY);
    const { x, y } = this;
    const angle = this.fisheye ? Math.hypot(x, y) : 0;
    return rotate(this.rotation, unit([x, y, angle > AXIAL_ANGLE ? angle / Math.tan(angle) : 1]));
  }

  /** From `x` and `y` to `movedX` and `movedY`. */
  private distort(): void {
    const { x, y, intrinsics } = this;
    const k1 = intrinsics[5];
    const k2 = intrinsics[6];
    const k3 = intrinsics[7];
    const p1 = intrinsics[8];
    const p2 = intrinsics[9];
    const k4 = intrinsics[10];
    const square = x * x + y * y;
    const stretch = 1 + square * (k1 + square * (k2 + square * (k3 + square * k4)));
    const growth = 2 * k1 + square * (4 * k2 + square * (6 * k3 + square * 8 * k4));
    this.movedX = x * stretch + 2 * p1 * x * y + p2 * (square + 2 * x * x);
    this.movedY = y * stretch + p1 * (square + 2 * y * y) + 2 * p2 * x * y;
    this.xx = stretch + growth * x * x + 2 * p1 * y + 6 * p2 * x;
    this.yy = stretch + growth * y * y + 6 * p1 * y + 2 * p2 * x;
    this.xy = growth * x * y + 2 * p1 * x + 2 * p2 * y;
  }

  /** Sets `x` and `y` by Newton's method, which stops where the lens model folds back. */
  private undistort(movedX: number, movedY: number): void {
    this.x = movedX;
    this.y = movedY;
    for (let step = 0; step < UNDISTORT_STEPS; step++) {
      this.distort();
      const { xx, yy, xy } = this;
      const errorX = this.movedX - movedX;
      const errorY = this.movedY - movedY;
      const determinant = xx * yy - xy * xy;
      if (Math.abs(errorX) + Math.abs(errorY) < 1e-15 || !(determinant > 0 && xx > 0)) break;
      this.x -= (yy * errorX - xy * errorY) / determinant;
      this.y -= (xx * errorY - xy * errorX) / determinant;
    }
  }
}
