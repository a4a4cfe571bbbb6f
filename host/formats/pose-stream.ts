// Poses or positions over time: CSV with a header, or TUM text.

import { type Pose, positionOf, type TimedPose } from '../math/pose.js';
import { norm } from '../math/vector.js';
import type { PositionLog } from '../model/imu.js';
import { csvLine, fixed } from './io/csv-writer.js';
import type { Source } from './io/input.js';
import type { ReadOptions, Warn } from './io/warnings.js';
import { warnOfMillimetres, warnOfTimeUnits } from './plausibility.js';
import { POSE_NAMES, poseChoices, posesOf } from './pose-columns.js';
import { readTable } from './table.js';

/** No room that a tracker covers is larger. */
const LARGEST_METRES = 50;
const TUM_COLUMNS = ['t', 'x', 'y', 'z', 'qx', 'qy', 'qz', 'qw'];
const DECIMALS = 9;

/** A ROS message's stamp comes before the time at which it arrived. */
export const TIME_COLUMN = {
  type: 'number',
  unit: 's',
  aliases: ['header.stamp', 'time', 'timestamp', 'stamp'],
} as const;

export const POSE_STREAM = {
  kind: 'a pose stream',
  columns: { t: TIME_COLUMN },
  choices: poseChoices('', { gaps: true }),
  headerless: TUM_COLUMNS,
  rows: 'poses',
} as const;

export function warnOfLargePoses(name: string, poses: readonly Pose[], warn?: Warn): void {
  const ranges = poses.map((pose) => norm(positionOf(pose)));
  warnOfMillimetres(name, ranges, LARGEST_METRES, warn);
}

/** Dropouts stay in it as NaN. */
export async function readPoseStream(source: Source, options: ReadOptions = {}): Promise<TimedPose[]> {
  const table = await readTable(source, POSE_STREAM, options);
  const poses = posesOf(table, '', options);
  warnOfTimeUnits(table.name, table.columns.t, options.warn);
  warnOfLargePoses(table.name, poses, options.warn);
  return poses.map((pose, row) => ({ t: table.columns.t[row], pose }));
}

/** A pose stream whose rotations, if it has any, are left unread. */
export async function readPositions(source: Source, options: ReadOptions = {}): Promise<PositionLog> {
  const choices = POSE_STREAM.choices.slice(0, 1);
  const table = await readTable(
    source,
    { ...POSE_STREAM, kind: 'a position stream', choices, rows: 'samples' },
    options,
  );
  const { t, x, y, z } = table.columns as Record<string, Float64Array>;
  warnOfTimeUnits(table.name, t, options.warn);
  const ranges = x.map((_, row) => Math.abs(x[row]) + Math.abs(y[row]) + Math.abs(z[row]));
  warnOfMillimetres(table.name, ranges, LARGEST_METRES, options.warn);
  return { t, position: [x, y, z] };
}

/** To a nanometre and a nanosecond. */
export const numbersLine = (row: readonly number[]): string =>
  `${row.map((value) => (Number.isNaN(value) ? 'nan' : fixed(value, DECIMALS))).join(',')}\n`;

export const numbersText = (header: readonly string[], rows: Iterable<readonly number[]>): string =>
  csvLine(header) + Array.from(rows, numbersLine).join('');

export const poseStreamText = (samples: readonly TimedPose[]): string =>
  numbersText(
    ['t', ...POSE_NAMES],
    samples.map(({ t, pose }) => [t, ...pose]),
  );
