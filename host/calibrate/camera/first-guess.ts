// Cameras to start from. A view of a plane is a homography H = K [r1 r2 t], and r1 and r2 are orthonormal. With square
// pixels and the centre guessed, each view gives two linear equations for 1 / f^2 (Zhang's constraints, reduced).
import { linearHomography } from '../../../shared/pose/homography.js';
import { turnBetween } from '../../math/directions.js';
import { compose, invert, makePose, type Pose, transformPoint } from '../../math/pose.js';
import { conjugate, fromMatrix, rotate } from '../../math/quaternion.js';
import { median } from '../../math/statistics.js';
import { centroid, cross, norm, scale, type Vector } from '../../math/vector.js';
import type { Corner } from '../../model/camera-calibration.js';
import { anyNearestRotation } from '../../solve/nearest-rotation.js';
import { principalAxes } from '../../solve/principal-axes.js';
import { outlierLimit } from '../../solve/robust-noise.js';
import type { Start } from './corner-model.js';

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
  /** The median error of the homography, in reaches. */
  misfit: number;
}

/** In reaches of the corners: a field of about 50 degrees, for when the views do not tell. */
const PLAIN_FOCAL_LENGTH = 2;
const TRIMS = 3;
/** In radians: how far off a fisheye's axis the reach of the corners may lie. */
const FISHEYE_REACHES = [0.15, 0.3, 0.5, 0.75, 1, 1.3, 1.6, 2];

export function pinholeGuess(views: readonly Corner[][]): Start {
  const image = imageFrame(views.flat());
  const planes = views.map((corners) => planeView(corners, image));
  const focal = focalLength(planes);
  return startOf(
    image,
    focal,
    planes.map((plane) => targetFromCamera(plane, focal)),
  );
}

/**
 * A fisheye bends straight lines, so no homography fits its image. For each of several focal lengths, each view is
 * drawn again as a pinhole would see it if it were aimed at the target.
 */
export function fisheyeGuesses(views: readonly Corner[][]): Start[] {
  const image = imageFrame(views.flat());
  return FISHEYE_REACHES.map((reach) => {
    const poses = views.map((corners) => {
      const rays = corners.map(({ u, v }): Vector => {
        const [x, y] = [u - image.u, v - image.v].map((part) => (part * reach) / image.reach);
        const angle = Math.hypot(x, y);
        const shrink = Math.sin(angle) / angle || 1;
        return [x * shrink, y * shrink, Math.cos(angle)];
      });
      const aimedFromCamera = turnBetween(centroid(rays), [0, 0, 1]);
      const redrawn = corners.map((corner, i) => {
        const [x, y, z] = rotate(aimedFromCamera, rays[i]);
        return { ...corner, u: x / z, v: y / z };
      });
      return compose(
        targetFromCamera(planeView(redrawn, { u: 0, v: 0, reach: 1 }), 1),
        makePose([0, 0, 0], aimedFromCamera),
      );
    });
    return startOf(image, 1 / reach, poses);
  });
}

/** For each view, as a share of the reach of the corners. */
export function homographyMisfit(views: readonly Corner[][]): number[] {
  const image = imageFrame(views.flat());
  return views.map((corners) => planeView(corners, image).misfit);
}

function startOf({ u, v, reach }: ImageFrame, focal: number, poses: Pose[]): Start {
  return { intrinsics: { fx: focal * reach, fy: focal * reach, cx: u, cy: v, skew: 0, k1: 0, k2: 0 }, poses };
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
  const { h, misfit } = robustHomography(pairs);
  const columns = [0, 1, 2].map((i) => scale([h[i], h[3 + i], h[6 + i]], i < 2 ? 1 / spreads[0] : 1));
  return { targetFromPlane, columns, misfit };
}

/** Fits, leaves out the outliers, and fits again. */
function robustHomography(pairs: { plane: number[]; seen: number[] }[]): { h: Float64Array; misfit: number } {
  const h = new Float64Array(9);
  let misfit = Number.NaN;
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
    misfit = median(errors);
    const limit = outlierLimit(errors, 0);
    kept = pairs.filter((_, i) => errors[i] <= limit);
  }
  return { h, misfit };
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
