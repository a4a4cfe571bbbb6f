// The accelerometer against the light, by Zhao and Cook's alignment of the two filtered paths. The light gives the
// IMU's attitude here, so their attitude filter is not needed.
import { positionOf, rotationOf } from '../../math/pose.js';
import { conjugate, multiply, normalized, type Quaternion, rotate, slerp } from '../../math/quaternion.js';
import { median } from '../../math/statistics.js';
import { add, centroid, subtract, type Vector } from '../../math/vector.js';
import { type Column, type ImuLog, rowsOfLog, usableRows } from '../../model/imu.js';
import { Recording } from '../imu/recording.js';
import { refineSetup, type SetupFit } from '../imu/setup-fit.js';
import { blurredAt, type GyroTrack } from './gyro-track.js';
import type { PathPose } from './rig-path.js';
import type { TurnFit } from './turn-fit.js';

/** Lighthouse positions are quiet, and a higher cut-off lets less of the attitude's error into the lever arm. */
const CUTOFF_HZ = 1;
/** The gyro gives the attitude's quick changes, and the light those that take longer than this. */
const AIDING_SECONDS = 1.5;
/** An accelerometer's bias in m/s^2, and its gains along and across its axes, would otherwise pass for a lever arm. */
const BIAS_SIGMA = 0.3;
const GAIN_SIGMA = 0.02;

/** The middle one of rotations that lie near each other, whatever a few mirrored ones say. */
function medianRotation(rotations: readonly Quaternion[]): Quaternion {
  const reference = rotations[rotations.length >> 1];
  const offsets = rotations.map((rotation) => normalized(multiply(conjugate(reference), rotation)));
  return multiply(reference, normalized([0, 1, 2, 3].map((i) => median(offsets.map((q) => q[i]))) as Quaternion));
}

/** World from IMU, at any instant of the IMU's clock. */
function aidedAttitude(path: readonly PathPose[], gyro: GyroTrack, fit: TurnFit): (t: number) => Quaternion {
  const integral = gyro.integrated(fit.gyroScale, fit.bias);
  const starts = path.map((one) =>
    multiply(multiply(rotationOf(one.pose), fit.orientation), conjugate(blurredAt(integral, one, fit.lag))),
  );
  const knots = new Map<number, Quaternion>();
  const knot = (index: number): Quaternion => {
    const away = ({ t }: PathPose): number => Math.abs(t + fit.lag - index * AIDING_SECONDS);
    if (!knots.has(index)) {
      const reach = path.reduce((least, one) => Math.min(least, away(one)), Infinity) + AIDING_SECONDS;
      knots.set(index, medianRotation(starts.filter((_, i) => away(path[i]) <= reach)));
    }
    return knots.get(index) as Quaternion;
  };
  return (t) => {
    const index = Math.floor(t / AIDING_SECONDS);
    return multiply(slerp(knot(index), knot(index + 1), t / AIDING_SECONDS - index), integral(t));
  };
}

const columnsOf = <Row extends number[]>(rows: readonly Row[], width: number) =>
  Array.from({ length: width }, (_, i) => Float64Array.from(rows, (row) => row[i])) as {
    [K in keyof Row]: Float64Array;
  };

/** A moment's straight line lies off the path by half the acceleration times the square of its blur. */
function sharpened(path: readonly PathPose[], times: number[], forces: Vector[], lag: number): Vector[] {
  const gravity = centroid(forces);
  let first = 0;
  return path.map(({ t, pose, blur }) => {
    const reach = 1.5 * blur;
    while (times[first] < t + lag - reach) first++;
    let last = first;
    while (times[last] < t + lag + reach) last++;
    if (last === first) return positionOf(pose);
    return add(positionOf(pose), subtract(centroid(forces.slice(first, last)), gravity), -(blur ** 2) / 2);
  });
}

/** Gives nothing when the rig is not moved for long enough in the light. */
export function fitPath(path: readonly PathPose[], log: ImuLog, gyro: GyroTrack, turns: TurnFit): SetupFit | undefined {
  const rows = Array.from(usableRows(log));
  const times = rows.map((row) => log.t[row]);
  const attitudes = times.map(aidedAttitude(path, gyro, turns));
  const felt = rows.map((row) => log.acceleration.map((column) => column[row]) as Vector);
  const forces = felt.map((force, i) => rotate(attitudes[i], force));
  const imu = { ...rowsOfLog(log, rows), orientation: columnsOf(attitudes, 4) };
  const optical = { t: path.map(({ t }) => t), position: columnsOf(sharpened(path, times, forces, turns.lag), 3) };
  const [zero, one] = [0, 1].map((value) => new Float64Array(times.length).fill(value));
  const faults = [0, 1, 2].flatMap((axis) =>
    [one, ...imu.acceleration].map((added) => {
      const along = (k: number): Column => (k === axis ? added : zero);
      const recording = new Recording({ imu: { ...imu, acceleration: [along(0), along(1), along(2)] }, optical });
      return { recording, sigma: added === one ? BIAS_SIGMA : GAIN_SIGMA };
    }),
  );
  return refineSetup(new Recording({ imu, optical }), -turns.lag, { cutoffHz: CUTOFF_HZ, faults });
}
