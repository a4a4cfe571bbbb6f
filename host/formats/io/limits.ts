import { getHeapStatistics } from 'node:v8';
import { InputError } from '../../errors.js';
import { lineFault } from './faults.js';

/** Far above real use. Past them a file is refused at once, before it can cost much time or memory. */
export const LIMITS = {
  /** In characters. The longest real lines are libsurvive's device descriptions, of about 17,000. */
  lineLength: 1_000_000,
  nesting: 64,
  settingsBytes: 1_000_000,
  /** Keys, values, punctuation and runs of space. A headset's description has about 3,000. */
  settingsTokens: 100_000,
  diodes: 32,
  stations: 16,
  beacons: 100_000,
  cameras: 256,
  /** Lines that hold no row, beyond ten for each that does. A spreadsheet may save all its 1,048,576 rows. */
  emptyLines: 2_000_000,
  /** Of a file that is read whole, where Node's heap is 4 GB. Each leaves room for the job that follows. */
  rows: { pairs: 1_000_000, corners: 1_000_000, poses: 3_000_000, sightings: 10_000_000, samples: 20_000_000 },
  /** Of all the names in such a file. */
  nameCharacters: 200_000_000,
} as const;

export function checkLimit(name: string, what: 'diodes' | 'stations' | 'beacons' | 'cameras', count: number): void {
  if (count <= LIMITS[what]) return;
  throw new InputError(`${name} has ${count} ${what}, and the limit is ${LIMITS[what]}. Leave some out.`);
}

export type RowLimit = keyof typeof LIMITS.rows;

const HALF_GIGABYTE = 2 ** 29;
/** Node sizes its heap by the computer's memory, or by --max-old-space-size. This is 1 for 4 GB. */
const heapShare = (): number => Math.max(1, Math.floor(getHeapStatistics().heap_size_limit / HALF_GIGABYTE)) / 8;

export function checkRows(name: string, kind: RowLimit, rows: number, nameCharacters: number): void {
  const share = heapShare();
  const [mostRows, mostCharacters] = [LIMITS.rows[kind] * share, LIMITS.nameCharacters * share];
  if (rows <= mostRows && nameCharacters <= mostCharacters) return;
  const limit = rows > mostRows ? `${mostRows} rows` : `${mostCharacters} characters of names`;
  throw new InputError(
    `${name} has more than the limit of ${limit}, and would not fit in memory. Use a part of it, or raise the limit ` +
      `with NODE_OPTIONS=--max-old-space-size=${8192 * share}.`,
  );
}

export function checkPadding(name: string, line: number, empty: number, full: number): void {
  if (empty <= LIMITS.emptyLines + 10 * full) return;
  const cause = `it has more than the limit of ${LIMITS.emptyLines} blank lines and comments. Check the step that made it.`;
  throw lineFault(name, line, cause);
}
