import type { ImuEstimate } from '../calibrate/rig/imu-mount.js';
import { toRotationVector } from '../math/quaternion.js';
import { DEGREE, MILLIMETRE } from '../math/units.js';
import type { ImuMount } from '../model/tracking.js';

const listed = (values: readonly number[], unit: number): string =>
  values.map((value) => (value / unit).toFixed(1)).join(', ');

/** A row for each part of the mount: its name, what was measured, its standard error, and what the rig file gets. */
export function imuMountRows(found: ImuEstimate, mount: ImuMount): string[][] {
  const turn = (orientation: ImuMount['orientation']): string => listed(toRotationVector(orientation), DEGREE);
  const place = (values: readonly number[] | null): string => (values ? listed(values, MILLIMETRE) : 'unknown');
  return [
    [
      'turn (degrees about x, y, z)',
      turn(found.orientation),
      listed([found.orientationSigma], DEGREE),
      turn(mount.orientation),
    ],
    ['position (mm)', place(found.position), place(found.positionSigma), place(mount.position)],
    ['lag (ms)', ...[found.lag, found.lagSigma, mount.lag].map((seconds) => (1e3 * seconds).toFixed(1))],
    ['gyro scale', ...[found.gyroScale, found.gyroScaleSigma, mount.gyroScale ?? 1].map((value) => value.toFixed(3))],
  ];
}

export const describeImuMount = (found: ImuEstimate, mount: ImuMount): string[] =>
  imuMountRows(found, mount).map(
    ([name, value, sigma, kept]) =>
      `IMU ${name}: ${value} +- ${sigma}${kept === value ? '' : `; the file gets ${kept}`}.`,
  );
