// Corners of a calibration target: view,point,x,y,z,u,v.
import type { Corner } from '../model/camera-calibration.js';
import { LENGTH } from './beacons-file.js';
import { csvText, fixed } from './io/csv-writer.js';
import type { Source } from './io/input.js';
import type { ReadOptions } from './io/warnings.js';
import { readTable } from './table.js';

const COLUMNS = { view: 'name', point: 'name', x: LENGTH, y: LENGTH, z: LENGTH, u: 'number', v: 'number' } as const;

export async function readCorners(source: Source, options: ReadOptions = {}): Promise<Corner[]> {
  const { columns } = await readTable(source, { kind: 'a corners file', columns: COLUMNS, rows: 'corners' }, options);
  const { view, point, x, y, z, u, v } = columns;
  return view.map((name, row) => ({
    view: name,
    point: point[row],
    position: [x[row], y[row], z[row]],
    u: u[row],
    v: v[row],
  }));
}

export const cornersText = (corners: readonly Corner[]): string =>
  csvText(
    Object.keys(COLUMNS),
    corners.map(({ view, point, position, u, v }) => [
      view,
      point,
      ...[...position, u, v].map((value) => Number(fixed(value, 6))),
    ]),
  );
