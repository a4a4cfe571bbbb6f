import type { Quaternion } from '../math/quaternion.js';
import type { Vector } from '../math/vector.js';
import type { Judged } from '../solve/verdict/verdict.js';

export const AXES: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Seconds. An IMU that lags the light by more is on another clock. */
export const LONGEST_LAG = 0.5;

export interface ImuSample {
  t: number;
  /** In rad/s, about the body's axes. */
  gyro: Vector;
  /** In m/s^2 along the body's axes, gravity included. */
  acceleration: Vector;
  /** IMU world from body. Left out, an attitude filter finds it. */
  orientation?: Quaternion;
}

/** What the tracker has made of an IMU. Faults have the numbers of shared/track/imu/faults.ts. */
export interface ImuHealth {
  /** The present one, and by fault how often it began. */
  fault: number;
  counts: number[];
  /** The sweeps that were used while the IMU drove the prediction. */
  fusedSweeps: number;
}

export interface ImuStatus extends ImuHealth {
  /** What the chip's id register read. */
  id: number;
  /** Its rate by the board's crystal. */
  hertz: number;
  /** How often it has been set up: once, and again after each silence or overrun. 0 if it never answered. */
  starts: number;
}

export type Column = ArrayLike<number>;

/** Samples stored by column, so that hours of them stay small. Rows may be in any order, and NaN in dropouts. */
export interface ImuLog {
  t: Column;
  gyro: readonly [x: Column, y: Column, z: Column];
  acceleration: readonly [x: Column, y: Column, z: Column];
  orientation?: readonly [w: Column, x: Column, y: Column, z: Column];
}

/** The rows that have a time and all six readings, in order of time and one for each instant. */
export function usableRows({ t, gyro, acceleration }: ImuLog): Uint32Array {
  const columns = [t, ...gyro, ...acceleration];
  return Uint32Array.from({ length: t.length }, (_, row) => row)
    .filter((row) => columns.every((column) => Number.isFinite(column[row])))
    .sort((a, b) => t[a] - t[b])
    .filter((row, at, rows) => at === 0 || t[row] > t[rows[at - 1]]);
}

export function rowsOfLog(log: ImuLog, rows: ArrayLike<number>): ImuLog {
  const pick = (column: Column): Float64Array => Float64Array.from(rows, (row) => column[row]);
  const three = ([x, y, z]: ImuLog['gyro']) => [pick(x), pick(y), pick(z)] as const;
  const q = log.orientation;
  const orientation = q && ([pick(q[0]), pick(q[1]), pick(q[2]), pick(q[3])] as const);
  return { t: pick(log.t), gyro: three(log.gyro), acceleration: three(log.acceleration), orientation };
}

export function scaledColumns([x, y, z]: ImuLog['gyro'], factor: number): ImuLog['gyro'] {
  const times = (column: Column): Float64Array => new Float64Array(column).map((value) => factor * value);
  return [times(x), times(y), times(z)];
}

export interface PositionLog {
  t: Column;
  position: readonly [x: Column, y: Column, z: Column];
}

export const IMU_METHODS = ['wahba', 'rls'] as const;
export type ImuMethod = (typeof IMU_METHODS)[number];

/** Zhao and Cook give no pole. This cut-off suits a noisy camera, and up to 2 Hz works with a quiet one. */
export const DEFAULT_CUTOFF_HZ = 0.5;

/** What relates the samples of the IMU, the optical tracker and the head to each other. */
export interface ImuSetup {
  /** Optical time minus IMU time. */
  timeOffset: number;
  /** Optical time minus the head's time. */
  headTimeOffset: number;
  /** The point that the optical tracker follows, in the IMU's body frame. */
  leverArm: Vector;
  /** Of the DC-blocking filters. */
  cutoffHz: number;
}

export interface Alignment {
  /** When it was last renewed, on the IMU's clock. */
  t: number;
  /** From the IMU's world frame to the optical one. */
  opticalFromImu: Quaternion;
  /** The standard error about the least certain axis: from the noise alone, and in a calibration from its parts too. */
  sigma: number;
  /** The RMS distance between the two filtered paths that the method leaves. */
  fitError: number;
  /** The RMS size of the filtered optical path, to hold `fitError` against. */
  motion: number;
  /** The size of the optical path over that of the inertial one. */
  scale: number;
  /** The symmetric factor of the RLS matrix, row by row, in the IMU's world axes. Near the identity when all is well. */
  scaleMatrix: number[];
  /** How fast `opticalFromImu` turns, in rad/s about the optical axes. */
  driftRate: Vector;
}

export interface ImuCalibration extends Alignment, ImuSetup, Partial<Judged> {
  /** The true rate over the one read, if the gyro was used and the data shows another than 1. It is corrected for. */
  gyroScale?: number;
  method: ImuMethod;
  memorySeconds: number;
  /** Whether the head was given as an IMU. */
  headMounted: boolean;
  /** The standard error of `timeOffset`, if that was found. */
  timeOffsetSigma?: number;
  /** The estimate as it stood about every half second of motion. */
  history: Alignment[];
  /** The corrected orientation at each IMU sample from the first estimate on, on the IMU's clock. */
  orientations(): Generator<{ t: number; opticalFromBody: Quaternion }>;
  warnings: string[];
}
