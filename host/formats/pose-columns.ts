import { InputError } from '../errors.js';
import { makePose, type Pose } from '../math/pose.js';
import { atLine } from './io/faults.js';
import type { ReadOptions } from './io/warnings.js';
import type { Column, Table } from './table.js';

const POSITION = ['x', 'y', 'z'];
const ROTATION = ['qw', 'qx', 'qy', 'qz'];
export const POSE_NAMES = [...POSITION, ...ROTATION];
/** Rounding to two decimals stays within this. */
const UNIT_TOLERANCE = 0.01;

type Rows = Pick<Table, 'name' | 'count' | 'lines' | 'fault'> & { columns: object };

/** The seven columns of a pose, each after `prefix`, to spread into a table's columns. */
export function poseColumns(prefix = '', { gaps = false, optionalRotation = false } = {}): Record<never, Column> {
  const aliases = (axis: string): string[] => ['t', 'p', 'pos', 'position'].map((word) => prefix + word + axis);
  return Object.fromEntries([
    ...POSITION.map((axis) => [prefix + axis, { type: 'number', unit: 'm', gaps, aliases: aliases(axis) }]),
    ...ROTATION.map((part) => [prefix + part, { type: optionalRotation ? 'number?' : 'number', gaps }]),
  ]);
}

/** Scales the table's four quaternion columns to unit length in place, and gives them if it has them. */
export function unitQuaternions(table: Rows, prefix = '', { warn }: ReadOptions = {}): Float64Array[] | undefined {
  const names = ROTATION.map((part) => prefix + part);
  const parts = names.map((name) => Reflect.get(table.columns, name) as Float64Array);
  const missing = names.filter((_, i) => !parts[i]);
  if (missing.length === names.length) return undefined;
  if (missing.length > 0)
    throw new InputError(`${table.name} has no values for ${missing.join(', ')}. A quaternion needs all four columns.`);
  const [w, x, y, z] = parts;
  let warned = false;
  for (let row = 0; row < table.count; row++) {
    const length = Math.sqrt(w[row] ** 2 + x[row] ** 2 + y[row] ** 2 + z[row] ** 2);
    if (length === 0 || length === Number.POSITIVE_INFINITY)
      throw table.fault(row, `the quaternion has length ${length}, and is no rotation. For no turn, write 1,0,0,0.`);
    if (!warned && Math.abs(length - 1) > UNIT_TOLERANCE) {
      const text = `the quaternion has length ${length.toPrecision(4)}, not unit length. It and any like it are normalised`;
      warn?.(atLine(table.name, table.lines[row], `${text}; check the columns ${names.join(',')}.`));
      warned = true;
    }
    for (const part of parts) part[row] /= length;
  }
  return parts;
}

/** Gaps stay NaN. Without quaternion columns, no pose is turned. */
export function posesOf(table: Rows, prefix = '', options: ReadOptions = {}): Pose[] {
  const [x, y, z] = POSITION.map((axis) => Reflect.get(table.columns, prefix + axis) as Float64Array);
  const q = unitQuaternions(table, prefix, options);
  return Array.from({ length: table.count }, (_, row) =>
    makePose([x[row], y[row], z[row]], q ? [q[0][row], q[1][row], q[2][row], q[3][row]] : [1, 0, 0, 0]),
  );
}
