import type { Pose, TimedPose } from '../math/pose.js';
import type { Vector } from '../math/vector.js';

export const TRACK_METHODS = ['tracked', 'refined', 'rigid', 'homography'] as const;
export type TrackMethod = (typeof TRACK_METHODS)[number];

export type PoseFlag = 'uncalibrated' | 'ambiguous' | 'conflict';

/** A solved pose of the rig in the world, from the board or from a recording. */
export interface TrackedPose extends TimedPose {
  /** The root mean square residual of the angles behind it, in radians. */
  rms: number;
  hits: number;
  flags: PoseFlag[];
}

export interface RigDescription {
  sensors: { position: Vector; normal?: Vector }[];
  /** From a SteamVR device: hardware channel `channelMap[i]` is `sensors[i]`. */
  channelMap?: number[];
}

export interface PlaneCalibration {
  phase: number;
  tilt: number;
  curve: number;
  gibPhase: number;
  gibMag: number;
  ogeePhase: number;
  ogeeMag: number;
}

export interface StationDescription {
  /** Its key in a stations file: the station number of an angle file, and the channel less one in version 2. */
  key: number;
  /** Eight upper-case hex digits. */
  id?: string;
  version: 1 | 2;
  calibration?: [PlaneCalibration, PlaneCalibration];
  /** The accelerometer's three bytes, as broadcast. */
  up?: Vector;
  /** For the station's frame of x right, y up, looking along -z. */
  worldFromStation?: Pose;
}
