// Simultaneous readings of two trackers: R_x to R_qz (world from head) and T_x to T_qz (source from sensor).
import type { PosePair } from '../model/mount.js';
import type { Source } from './io/input.js';
import type { ReadOptions } from './io/warnings.js';
import { POSE_NAMES, poseChoices, posesOf } from './pose-columns.js';
import { numbersText, warnOfLargePoses } from './pose-stream.js';
import { readTable } from './table.js';

const PREFIXES = ['R_', 'T_'];

const PAIRS = {
  kind: 'a pairs file',
  columns: { t: { type: 'number?', unit: 's', gaps: true } },
  choices: PREFIXES.flatMap((prefix) => poseChoices(prefix, { gaps: true })),
  rows: 'pairs',
} as const;

/** Leaves out, with a warning, the rows in which a tracker had lost sight. */
export async function readPairs(source: Source, options: ReadOptions = {}): Promise<PosePair[]> {
  const table = await readTable(source, PAIRS, options);
  const [heads, sensors] = PREFIXES.map((prefix) => posesOf(table, prefix, options));
  warnOfLargePoses(table.name, [...heads, ...sensors], options.warn);
  const times = table.columns.t?.every(Number.isFinite) ? table.columns.t : undefined;
  const pairs = heads
    .map((worldFromHead, row) => ({
      worldFromHead,
      sourceFromSensor: sensors[row],
      t: times?.[row],
      line: table.lines[row],
    }))
    .filter((pair) => pair.worldFromHead.every(Number.isFinite) && pair.sourceFromSensor.every(Number.isFinite));
  if (pairs.length < table.count)
    options.warn?.(`${table.name} has empty or nan values in ${table.count - pairs.length} rows, which are left out.`);
  return pairs;
}

export const pairsText = (pairs: readonly PosePair[]): string =>
  numbersText(
    ['t', ...PREFIXES.flatMap((prefix) => POSE_NAMES.map((name) => prefix + name))],
    pairs.map((pair, index) => [pair.t ?? index, ...pair.worldFromHead, ...pair.sourceFromSensor]),
  );
