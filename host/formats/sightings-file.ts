// Sightings: frame,camera,beacon,u,v and perhaps t.
import type { Sightings } from '../solve/resection/survey.js';
import { csvLine, fixed } from './io/csv-writer.js';
import type { Source } from './io/input.js';
import type { ReadOptions } from './io/warnings.js';
import { warnOfTimeUnits } from './plausibility.js';
import { readTable } from './table.js';

const COLUMNS = {
  frame: 'name',
  camera: 'name',
  beacon: 'name',
  u: 'number',
  v: 'number',
  t: { type: 'number?', unit: 's' },
} as const;

/** Nanometres on a detector, and nanoseconds. */
const DECIMALS = 9;
const ROWS_IN_PIECE = 10_000;

export async function readSightings(source: Source, options: ReadOptions = {}): Promise<Sightings> {
  const { name, columns } = await readTable(
    source,
    { kind: 'a sightings file', columns: COLUMNS, rows: 'sightings' },
    options,
  );
  if (columns.t) warnOfTimeUnits(name, columns.t, options.warn);
  return columns;
}

/** As bytes, because a long recording is more than a string can hold. */
export function sightingsBytes({ frame, camera, beacon, u, v, t }: Sightings): Uint8Array {
  const numbers = t ? [u, v, t] : [u, v];
  const pieces = [Buffer.from(csvLine(Object.keys(COLUMNS).slice(0, 3 + numbers.length)))];
  for (let first = 0; first < frame.length; first += ROWS_IN_PIECE) {
    const lines = frame.slice(first, first + ROWS_IN_PIECE).map((name, i) => {
      const row = first + i;
      return csvLine([name, camera[row], beacon[row], ...numbers.map((column) => fixed(column[row], DECIMALS))]);
    });
    pieces.push(Buffer.from(lines.join('')));
  }
  return Buffer.concat(pieces);
}
