import type { Pose, TimedPose } from '../math/pose.js';
import type { Quaternion } from '../math/quaternion.js';
import type { Vector } from '../math/vector.js';

export const TRACK_METHODS = ['tracked', 'refined', 'rigid', 'homography'] as const;
export type TrackMethod = (typeof TRACK_METHODS)[number];

export type PoseFlag = 'uncalibrated' | 'ambiguous' | 'conflict' | 'rough' | 'inertial';

/** Linear in m/s, then angular in rad/s, in world axes. */
export type Velocity = [vx: number, vy: number, vz: number, wx: number, wy: number, wz: number];

/** A solved pose of the rig in the world, from the board or from a recording. */
export interface TrackedPose extends TimedPose {
  /** The root mean square residual of the angles behind it, in radians. */
  rms: number;
  hits: number;
  flags: PoseFlag[];
  /** The expected distance and angle from the truth (RMS). Firmware and recordings that state none leave all three out. */
  sigma?: number;
  sigmaRotation?: number;
  velocity?: Velocity;
}

/** Rig from IMU. */
export interface ImuMount {
  position: Vector;
  orientation: Quaternion;
  /** A sample describes the instant this many seconds before its time. */
  lag: number;
  /** The true rate over the one that is read. 1 if left out. */
  gyroScale?: number;
}

export interface RigDescription {
  sensors: { position: Vector; normal?: Vector }[];
  /** From a SteamVR device: hardware channel `channelMap[i]` is `sensors[i]`. */
  channelMap?: number[];
  /** Left out, an IMU is at the origin, along the axes, with no lag. */
  imu?: ImuMount;
  /** Rig from body: the tool's tip or the vehicle's centre that is reported. */
  body?: Pose;
  /** The rig's z axis stays near the vertical, as on a drone or a wheeled robot. */
  upright?: boolean;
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
