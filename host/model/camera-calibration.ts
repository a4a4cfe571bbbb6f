import type { Pose } from '../math/pose.js';
import type { Vector } from '../math/vector.js';
import type { Camera, Intrinsics } from '../solve/resection/camera.js';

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
  onProgress?(text: string): void;
}

export interface CalibratedView {
  view: string;
  targetFromCamera: Pose;
  rms: number;
  /** The corners used, each with the vector from where it was seen to where the model puts it. */
  corners: { u: number; v: number; error: [du: number, dv: number] }[];
}

export interface CameraCalibration {
  /** At the rig's origin. */
  camera: Camera;
  /** Standard deviations. */
  sigmas: Intrinsics;
  rms: number;
  /** Corners used, and culled as wild. */
  corners: number;
  rejected: number;
  views: CalibratedView[];
  warnings: string[];
}
