import type { Pose } from '../math/pose.js';
import type { Vector } from '../math/vector.js';
import type { Camera, Intrinsics } from '../solve/resection/camera.js';
import type { Judged } from '../solve/verdict/verdict.js';

/** A pinhole with k1 and k2; one with OpenCV's five terms; and OpenCV's equidistant fisheye, with k1 to k4. */
export const LENS_MODELS = ['radial', 'full', 'fisheye'] as const;
export type LensModel = (typeof LENS_MODELS)[number];

export type ImageSize = [width: number, height: number];

/** A point of the target, in the target's own frame and any unit, and where one view shows it. */
export interface Corner {
  view: string;
  point: string;
  position: Vector;
  u: number;
  v: number;
}

export interface CameraOptions {
  /** The camera's name in the result. "0" unless given. */
  name?: string;
  /** False holds the skew at 0. So do two views, which cannot tell it. */
  skew?: boolean;
  /** Left out or `auto`: the plainest model that no other clearly beats. */
  model?: LensModel | 'auto';
  /** For the border of the coverage. */
  size?: ImageSize;
  onProgress?(text: string): void;
}

export interface CalibratedView {
  view: string;
  targetFromCamera: Pose;
  rms: number;
  /** The corners used, each with the vector from where it was seen to where the model puts it. */
  corners: { u: number; v: number; error: [du: number, dv: number] }[];
}

export interface ImageCoverage {
  border: { left: number; top: number; right: number; bottom: number };
  /** Else the border is estimated from the camera's centre. */
  borderGiven: boolean;
  /** By row and column of a grid within the border: how far off a ray may fall. NaN where the model gives no ray. */
  sigmas: number[][];
}

export interface CameraCalibration extends Partial<Judged> {
  /** At the rig's origin. */
  camera: Camera;
  model?: LensModel;
  /** What each model leaves of the same corners. */
  models?: { model: LensModel; rms: number }[];
  coverage?: ImageCoverage;
  /** Standard deviations. */
  sigmas: Intrinsics;
  rms: number;
  /** Corners used, and rejected as outliers. */
  corners: number;
  rejected: number;
  views: CalibratedView[];
  warnings: string[];
}
