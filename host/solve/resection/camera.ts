import { makePose, type Pose } from '../../math/pose.js';
import { conjugate, multiply, normalized, type Quaternion, rotate } from '../../math/quaternion.js';
import { subtract, type Vector } from '../../math/vector.js';

/**
 * Wetzstein and Lanman's equation 17, with skew. For x = X / Z, y = Y / Z and d = 1 + k1 r^2 + k2 r^4:
 * u = fx x d + skew y d + cx, and v = fy y d + cy.
 */
export interface Intrinsics {
  fx: number;
  fy: number;
  cx: number;
  cy: number;
  skew: number;
  k1: number;
  k2: number;
}

export interface Camera extends Intrinsics {
  name: string;
  rigFromCamera: Pose;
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
