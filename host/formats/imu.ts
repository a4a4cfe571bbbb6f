// t,gx,gy,gz,ax,ay,az, gravity included, and optionally qw,qx,qy,qz (IMU world from body).

import type { TimedPose } from '../math/pose.js';
import type { Column, ImuCalibration, ImuLog, PositionLog } from '../model/imu.js';
import { openInput, type Source } from './io/input.js';
import { headText } from './io/text.js';
import type { ReadOptions } from './io/warnings.js';
import { warnOfDegrees, warnOfGravityUnits, warnOfTimeUnits } from './plausibility.js';
import { along, optionalQuaternion, POSE_NAMES, unitQuaternions } from './pose-columns.js';
import { numbersLine, numbersText, POSE_STREAM, readPoseStream, TIME_COLUMN } from './pose-stream.js';
import { nearestForm } from './table/header.js';
import { readTable } from './table.js';

/** In rad/s: the full scale of most gyros, which the wildest waving touches only now and then. */
const FASTEST_TURN = 30;
const CHUNK_CHARACTERS = 65_536;
const QUATERNION = POSE_NAMES.slice(3);

const RATE_WORDS = ['gyro', 'gyr', 'w', 'gyroscope', 'omega', 'angular_velocity', 'angular_rate', 'w_RS_S'];
const FORCE_WORDS = ['accel', 'acc', 'accelerometer', 'acceleration', 'alpha', 'linear_acceleration', 'a_RS_S'];

const rate = (axis: string) =>
  ({ type: 'number', unit: 'rad/s', gaps: true, aliases: along(axis, RATE_WORDS) }) as const;
const force = (axis: string) =>
  ({ type: 'number', unit: 'm/s^2', gaps: true, aliases: along(axis, FORCE_WORDS) }) as const;

const SENSORS = { gx: rate('x'), gy: rate('y'), gz: rate('z'), ax: force('x'), ay: force('y'), az: force('z') };
const BARE_IMU = { kind: 'an IMU file', columns: { t: TIME_COLUMN, ...SENSORS } };
const IMU = { ...BARE_IMU, choices: [optionalQuaternion({ gaps: true })] };

const lengths = ([x, y, z]: readonly Float64Array[]): Float64Array =>
  x.map((_, row) => Math.sqrt(x[row] ** 2 + y[row] ** 2 + z[row] ** 2));

export async function readImu(source: Source, options: ReadOptions = {}): Promise<ImuLog> {
  const table = await readTable(source, IMU, options);
  const { t, gx, gy, gz, ax, ay, az } = table.columns;
  // A ROS driver that has no orientation fills it with zeros.
  const given = QUATERNION.some((part) => Reflect.get(table.columns, part)?.some(Boolean));
  const q = given ? unitQuaternions(table, '', options) : undefined;
  warnOfTimeUnits(table.name, t, options.warn);
  warnOfDegrees(table.name, lengths([gx, gy, gz]), FASTEST_TURN, options.warn);
  warnOfGravityUnits(table.name, lengths([ax, ay, az]), options.warn);
  const orientation = q?.[0].some(Number.isFinite) ? ([q[0], q[1], q[2], q[3]] as const) : undefined;
  return { t, gyro: [gx, gy, gz], acceleration: [ax, ay, az], orientation };
}

/** A moving camera's IMU or its poses, told apart by their columns. */
export async function readHead(source: Source, options: ReadOptions = {}): Promise<ImuLog | TimedPose[]> {
  const input = await openInput(source);
  const isImu = nearestForm(headText(input), [POSE_STREAM, BARE_IMU]) === BARE_IMU;
  return isImu ? readImu(input, options) : readPoseStream(input, options);
}

function* rowsOf(columns: readonly Column[]): Generator<number[]> {
  for (let row = 0; row < columns[0].length; row++) yield columns.map((column) => column[row]);
}

export const imuText = ({ t, gyro, acceleration, orientation }: ImuLog): string =>
  numbersText(
    ['t', ...Object.keys(SENSORS), ...(orientation ? QUATERNION : [])],
    rowsOf([t, ...gyro, ...acceleration, ...(orientation ?? [])]),
  );

export const positionsText = ({ t, position }: PositionLog): string =>
  numbersText(['t', ...POSE_NAMES.slice(0, 3)], rowsOf([t, ...position]));

/** As bytes, because a day of samples is more than a string can hold. */
export function orientationsFile(orientations: ReturnType<ImuCalibration['orientations']>): Uint8Array {
  const chunks: Uint8Array[] = [];
  let text = numbersText(['t', ...QUATERNION], []);
  for (const { t, opticalFromBody } of orientations) {
    text += numbersLine([t, ...opticalFromBody]);
    if (text.length < CHUNK_CHARACTERS) continue;
    chunks.push(Buffer.from(text));
    text = '';
  }
  return Buffer.concat([...chunks, Buffer.from(text)]);
}
