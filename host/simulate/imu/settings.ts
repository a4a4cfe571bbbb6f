import { MILLIMETRE } from '../../math/units.js';

export const IMU_MOTIONS = ['waved', 'plane', 'line', 'still'] as const;

export const IMU_DEFAULTS = {
  seed: 1,
  seconds: 60,
  imuHz: 200,
  opticalHz: 60,
  motion: IMU_MOTIONS[0] as (typeof IMU_MOTIONS)[number],
  /** How fast the IMU's world turns about the vertical, in rad/s. */
  drift: 0,
  /** Optical time minus IMU time. */
  timeOffset: 0.02,
  /** The standard deviation of the optical positions, on each axis. */
  noise: MILLIMETRE,
  /** The share of the time in which the marker is hidden. */
  dropouts: 0,
  /** The camera is worn on a moving head with an IMU of its own. */
  headMounted: false,
  /** The IMU gives no quaternion. */
  raw: false,
};

/** Of an IMU on the rig of a Lighthouse scene. */
export const RIG_IMU_DEFAULTS = {
  imuHz: 416,
  /** Multiples of a consumer IMU's noise and bias. */
  imuNoise: 1,
  imuBias: 1,
  /** A sample describes the instant this long before its stamp. Left out, it is the rig's. */
  imuLag: undefined as number | undefined,
  /** The share by which the clock that stamps the samples runs fast. */
  imuClockError: 0,
};
