import { makePose, type Pose } from '../../math/pose.js';
import { conjugate, multiply, normalized, type Quaternion, rotate } from '../../math/quaternion.js';
import { subtract, type Vector } from '../../math/vector.js';

/**
 * OpenCV's camera, with skew. A point of the camera's frame first falls on the ideal image (x, y), at r from its centre.
 * For a pinhole that is X / Z and Y / Z. For an equidistant fisheye it has the same bearing, and r is the angle from the
 * axis. With d = 1 + k1 r^2 + k2 r^4 + k3 r^6 + k4 r^8, the lens moves it to
 *   x' = x d + 2 p1 x y + p2 (r^2 + 2 x^2),   y' = y d + p1 (r^2 + 2 y^2) + 2 p2 x y,
 * and then u = fx x' + skew y' + cx, and v = fy y' + cy. A term that is left out is 0.
 */
export interface Intrinsics {
  fx: number;
  fy: number;
  cx: number;
  cy: number;
  skew: number;
  k1: number;
  k2: number;
  k3?: number;
  p1?: number;
  p2?: number;
  /** Only a fisheye has it. */
  k4?: number;
}

export const FURTHER_TERMS = ['k3', 'p1', 'p2', 'k4'] as const;
export const INTRINSICS = ['fx', 'fy', 'cx', 'cy', 'skew', 'k1', 'k2', ...FURTHER_TERMS] as const;

export type Projection = 'pinhole' | 'fisheye';

export interface Camera extends Intrinsics {
  name: string;
  rigFromCamera: Pose;
  /** A pinhole if left out. */
  projection?: Projection;
  /** Other names by which sightings may call it. */
  aliases?: readonly string[];
}

/** A lens over a position-sensing detector, as in Azuma and Ward's section 2.2. All is in the rig's frame. */
export interface PhotodiodeUnit {
  name: string;
  detectorCentre: Vector;
  /** Rig from detector. Sightings are along the detector's x and y, from its centre, in metres. */
  orientation: Quaternion;
  rearPrincipalPoint: Vector;
  frontPrincipalPoint: Vector;
}

const HALF_TURN_ABOUT_X: Quaternion = [0, 1, 0, 0];

/**
 * Light leaves the rear principal point parallel to how it entered the front one. So a unit is exactly a pinhole at
 * the front point, whose focal length and image centre are the rear point's height and foot on the detector. The
 * image is upside down, hence the negative focal length.
 */
export function cameraOfUnit(unit: PhotodiodeUnit): Camera {
  const orientation = normalized(unit.orientation);
  const [cx, cy, height] = rotate(conjugate(orientation), subtract(unit.rearPrincipalPoint, unit.detectorCentre));
  const rotation = height > 0 ? orientation : normalized(multiply(orientation, HALF_TURN_ABOUT_X));
  const rigFromCamera = makePose(unit.frontPrincipalPoint, rotation);
  return { name: unit.name, fx: -Math.abs(height), fy: -height, cx, cy, skew: 0, k1: 0, k2: 0, rigFromCamera };
}
