// The columns of a pose: a position, and a rotation as a quaternion, a matrix, a rotation vector or Euler angles.
import { InputError } from '../errors.js';
import { makePose, type Pose } from '../math/pose.js';
import { fromRotationVector, multiply, normalized, type Quaternion } from '../math/quaternion.js';
import type { Vector } from '../math/vector.js';
import { atLine } from './io/faults.js';
import type { ReadOptions } from './io/warnings.js';
import { NO_ROTATION, quaternionOfRows, warnOfDegrees } from './plausibility.js';
import type { Column, Columns, Table } from './table.js';

const POSITION = ['x', 'y', 'z'];
const ROTATION = ['qw', 'qx', 'qy', 'qz'];
export const POSE_NAMES = [...POSITION, ...ROTATION];
/** Rounding to two decimals stays within this. */
const UNIT_TOLERANCE = 0.01;

const POSITION_WORDS = ['t', 'p', 'pos', 'position', 'translation', 'point', 'tvec', 'p_RS_R'];
const QUATERNION_WORDS = ['quat', 'quaternion', 'orientation', 'rotation', 'q_RS'];
const VECTOR_WORDS = ['rvec', 'rotvec', 'rotation_vector'];
/** By row and column, counted from 0 or from 1. */
const MATRICES = [0, 1].map((first) => [0, 1, 2].flatMap((row) => [0, 1, 2].map((i) => `r${first + row}${first + i}`)));
const VECTOR = ['rx', 'ry', 'rz'];
/** About x, y and z. */
const NAMED_ANGLES = ['roll', 'pitch', 'yaw'];
/** In the order of the turns. */
const NUMBERED_ANGLES = ['euler1', 'euler2', 'euler3'];
const EULER_ORDER = /(in|ex)trinsic[\s_:=-]*([xyz])-?(?!\2)([xyz])-?(?!\3)([xyz])\b/i;

type Rows = Omit<Table, 'columns'> & { columns: object };

/** Headings such as "Gyro X" and "X Gyro". */
export const along = (axis: string, words: readonly string[]): string[] => [
  ...words.map((word) => word + axis),
  ...words.filter((word) => word.length > 1).map((word) => axis + word),
];

function columnSet(prefix: string, names: string[], column: Column, aliases?: (name: string) => string[]): Columns {
  return Object.fromEntries(
    names.map((name) => [prefix + name, { ...column, aliases: aliases?.(name).map((alias) => prefix + alias) }]),
  );
}

const quaternionAliases = (part: string): string[] => along(part[1], QUATERNION_WORDS);

/** A choice of a table's form. Three columns called "orientation" are no quaternion, so aliases count only as four. */
export const optionalQuaternion = ({ gaps = false } = {}): Columns[] => [
  columnSet('', ROTATION, { type: 'number?', gaps }, quaternionAliases),
  columnSet('', ROTATION, { type: 'number?', gaps }),
];

/** The two choices of a table's form that make a pose, with `prefix` before each heading. */
export function poseChoices(prefix = '', { gaps = false, optional = false } = {}): Columns[][] {
  const number = { type: 'number', gaps } as const;
  const [length, angle] = [{ ...number, unit: 'm' } as const, { ...number, unit: 'rad' } as const];
  const entry = (digits: string): string[] => [`r${digits}`, `m${digits}`, ...(prefix ? [digits] : [])];
  const lastColumn = (first: number): Columns =>
    columnSet(prefix, POSITION, length, (axis) => entry(`${first + POSITION.indexOf(axis)}${first + 3}`));
  const absent = (names: string[], column: Column): Columns[] =>
    optional ? [columnSet(prefix, names, { ...column, type: 'number?' })] : [];
  return [
    [
      columnSet(prefix, POSITION, length, (axis) => along(axis, POSITION_WORDS)),
      ...[0, 1].map(lastColumn),
      ...absent(POSITION, length),
    ],
    [
      columnSet(prefix, ROTATION, number, quaternionAliases),
      ...MATRICES.map((names) => columnSet(prefix, names, number, (name) => entry(name.slice(1)))),
      columnSet(prefix, VECTOR, angle, (name) => along(name[1], VECTOR_WORDS)),
      columnSet(prefix, NAMED_ANGLES, angle, (name) => [`euler${POSITION[NAMED_ANGLES.indexOf(name)]}`]),
      columnSet(prefix, NUMBERED_ANGLES, angle),
      ...absent(ROTATION, number),
    ],
  ];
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

/** Intrinsic turns are about the body's own axes, and multiply from left to right. Extrinsic ones are the reverse. */
function eulerRotation(table: Rows, names: string[]): (angles: number[]) => Quaternion {
  const [, kind, ...letters] = EULER_ORDER.exec(table.preamble) ?? [];
  if (!kind) {
    throw new InputError(
      `${table.name} has Euler angles, and does not give their order. Put a line such as "# intrinsic ZYX" above the ` +
        'header: that one is yaw, then pitch, then roll, each about the axes of the turning body, as in ROS.',
    );
  }
  const axes = letters.map((letter) => POSITION.indexOf(letter.toLowerCase()));
  const numbered = names === NUMBERED_ANGLES;
  if (!numbered && axes[0] === axes[2]) {
    throw new InputError(`${table.name} turns twice about one axis. Call its angles ${NUMBERED_ANGLES.join(',')}.`);
  }
  return (angles) => {
    const turns = axes.map((axis, step) =>
      fromRotationVector(POSITION.map((_, i) => (i === axis ? angles[numbered ? step : axis] : 0)) as Vector),
    );
    return (kind.toLowerCase() === 'in' ? turns : turns.reverse()).reduce(multiply);
  };
}

/** Undefined when the table has no columns for a rotation. */
function rotationsOf(table: Rows, prefix: string, options: ReadOptions): ((row: number) => Quaternion) | undefined {
  const q = unitQuaternions(table, prefix, options);
  if (q) return (row) => [q[0][row], q[1][row], q[2][row], q[3][row]];
  const names = [...MATRICES, VECTOR, NAMED_ANGLES, NUMBERED_ANGLES].find(([name]) => prefix + name in table.columns);
  if (!names) return undefined;
  const columns = names.map((name) => Reflect.get(table.columns, prefix + name) as Float64Array);
  const isMatrix = MATRICES.includes(names);
  const isVector = names === VECTOR && !EULER_ORDER.test(table.preamble);
  const ofVector = (turn: number[]): Quaternion => fromRotationVector(turn as Vector);
  const convert = isMatrix ? quaternionOfRows : isVector ? ofVector : eulerRotation(table, names);
  const largest = columns[0].map((_, row) => Math.max(...columns.map((column) => Math.abs(column[row]))));
  if (!isMatrix) warnOfDegrees(table.name, largest, 2 * Math.PI, options.warn);
  return (row) => {
    if (Number.isNaN(largest[row])) return [Number.NaN, Number.NaN, Number.NaN, Number.NaN];
    const rotation = convert(columns.map((column) => column[row]));
    if (!rotation) throw table.fault(row, `${NO_ROTATION}. Check the columns ${prefix}${names[0]} and on.`);
    return normalized(rotation);
  };
}

/** Gaps stay NaN. Undefined when the table has no columns for a pose, which only an optional one may lack. */
export function optionalPosesOf(table: Rows, prefix = '', options: ReadOptions = {}): Pose[] | undefined {
  const [x, y, z] = POSITION.map((axis) => Reflect.get(table.columns, prefix + axis) as Float64Array);
  const rotationAt = rotationsOf(table, prefix, options);
  if (!(x || y || z || rotationAt)) return undefined;
  if (!(x && y && z && rotationAt))
    throw new InputError(`${table.name} has only a part of a pose. Give all the columns ${POSE_NAMES.join(',')}.`);
  const isMatrix = MATRICES.some(([name]) => prefix + name in table.columns);
  if (isMatrix && table.count > 1 && ![x, y, z].some((column) => column.some(Boolean)))
    options.warn?.(`${table.name} has matrices that never shift. If the shift is in their last row, transpose them.`);
  return Array.from({ length: table.count }, (_, row) => makePose([x[row], y[row], z[row]], rotationAt(row)));
}

export const posesOf = (table: Rows, prefix = '', options: ReadOptions = {}): Pose[] =>
  optionalPosesOf(table, prefix, options) ?? [];
