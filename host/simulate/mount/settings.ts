import { MILLIMETRE } from '../../math/units.js';

export const MOUNT_MOTIONS = ['general', 'one-axis', 'translation', 'still'] as const;

export const MOUNT_DEFAULTS = {
  seed: 1,
  pairs: 50,
  seconds: 30,
  motion: MOUNT_MOTIONS[0] as (typeof MOUNT_MOTIONS)[number],
  /** The standard deviations of each tracker's readings, on each axis. */
  positionNoise: MILLIMETRE,
  rotationNoise: 0.002,
  /** The share of the sensor's readings that are outliers. */
  outliers: 0,
  /** Head time minus sensor time. */
  timeOffset: 0.025,
};
