// A camera to start from. A view of a plane is a homography H = K [r1 r2 t], and r1 and r2 are orthonormal. With square
// pixels and the centre guessed, each view gives two linear equations for 1 / f^2 (Zhang's constraints, reduced).
import { linearHomography } from '../../../shared/pose/homography.js';
import { compose, invert, makePose, type Pose, transformPoint } from '../../math/pose.js';
import { conjugate, fromMatrix } from '../../math/quaternion.js';
import { median } from '../../math/statistics.js';
import { cross, norm, scale, type Vector } from '../../math/vector.js';
import type { Corner } from '../../model/camera-calibration.js';
import { anyNearestRotation } from '../../solve/nearest-rotation.js';
import { principalAxes } from '../../solve/principal-axes.js';
import type { Intrinsics } from '../../solve/resection/camera.js';
import { outlierLimit } from '../../solve/robust-noise.js';

/** Image coordinates about the middle of all corners, in units of their reach, which keeps the equations well scaled. */
interface ImageFrame {
  u: number;
  v: number;
  reach: number;
}

interface PlaneView {
  targetFromPlane: Pose;
  /** The columns of H, for plane coordinates in the target's unit. */
  columns: Vector[];
}

/** In reaches of the corners: a field of about 50 degrees, for when the views do not tell. */
const PLAIN_FOCAL_LENGTH = 2;
const TRIMS = 3;

export function firstGuess(views: readonly Corner[][]): { intrinsics: Intrinsics; poses: Pose[] } {
  const image = imageFrame(views.flat());
  const planes = views.map((corners) => planeView(corners, image));
  const focal = focalLength(planes);
  const f = focal * image.reach;
  const intrinsics = { fx: f, fy: f, cx: image.u, cy: image.v, skew: 0, k1: 0, k2: 0 };
  return { intrinsics, poses: planes.map((plane) => targetFromCamera(plane, focal)) };
}

function imageFrame(corners: readonly Corner[]): ImageFrame {
  const [u, v] = [median(corners.map((corner) => corner.u)), median(corners.map((corner) => corner.v))];
  return { u, v, reach: 2 * median(corners.map((corner) => Math.hypot(corner.u - u, corner.v - v))) || 1 };
}

function planeView(corners: readonly Corner[], image: ImageFrame): PlaneView {
  const { centre, axes, spreads } = principalAxes(corners.map(({ position }) => position));
  const targetFromPlane = makePose(centre, conjugate(fromMatrix(axes.flat())));
  const planeFromTarget = invert(targetFromPlane);
  const pairs = corners.map(({ position, u, v }) => ({
    plane: scale(transformPoint(planeFromTarget, position), 1 / spreads[0]).slice(0, 2),
    seen: [(u - image.u) / image.reach, (v - image.v) / image.reach],
  }));
  const h = robustHomography(pairs);
  const columns = [0, 1, 2].map((i) => scale([h[i], h[3 + i], h[6 + i]], i < 2 ? 1 / spreads[0] : 1));
  return { targetFromPlane, columns };
}

/** Fits, leaves out what then looks wild, and fits again. */
function robustHomography(pairs: { plane: number[]; seen: number[] }[]): Float64Array {
  const h = new Float64Array(9);
  for (let trim = 0, kept = pairs; trim < TRIMS && kept.length >= 4; trim++) {
    const [plane, seen] = [kept.flatMap((pair) => pair.plane), kept.flatMap((pair) => pair.seen)];
    linearHomography(
      h,
      new Float64Array(plane),
      new Float64Array(seen),
      kept.length,
      new Float64Array(64),
      new Float64Array(8),
    );
    const errors = pairs.map(({ plane: [x, y], seen: [u, v] }) => {
      const depth = h[6] * x + h[7] * y + h[8];
      return Math.hypot((h[0] * x + h[1] * y + h[2]) / depth - u, (h[3] * x + h[4] * y + h[5]) / depth - v);
    });
    const limit = outlierLimit(errors, 0);
    kept = pairs.filter((_, i) => errors[i] <= limit);
  }
  return h;
}

function focalLength(planes: readonly PlaneView[]): number {
  let [product, square] = [0, 0];
  for (const { columns } of planes) {
    const [a, b] = columns.map((column) => scale(column, 1 / norm(columns[0])));
    const equations = [
      [2 * (a[0] * b[0] + a[1] * b[1]), 2 * a[2] * b[2]],
      [a[0] ** 2 + a[1] ** 2 - b[0] ** 2 - b[1] ** 2, a[2] ** 2 - b[2] ** 2],
    ];
    for (const [across, along] of equations) {
      product -= across * along;
      square += across * across;
    }
  }
  const focal = Math.sqrt(square / product);
  return focal > 0 && Number.isFinite(focal) ? focal : PLAIN_FOCAL_LENGTH;
}

function targetFromCamera({ targetFromPlane, columns }: PlaneView, focal: number): Pose {
  const rays = columns.map(([x, y, z]): Vector => [x / focal, y / focal, z]);
  const [first, second, position] = rays.map((ray) => scale(ray, 2 / (norm(rays[0]) + norm(rays[1]))));
  const axes = [first, second, cross(first, second)];
  const { quaternion } = anyNearestRotation([0, 1, 2].flatMap((row) => axes.map((axis) => axis[row])));
  return compose(targetFromPlane, invert(makePose(position, quaternion)));
}
