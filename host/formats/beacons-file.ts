// Beacons and anchors: beacon,x,y,z.
import type { CalibratedBeacon } from '../model/beacon-calibration.js';
import type { Beacon } from '../solve/resection/survey.js';
import { csvText } from './io/csv-writer.js';
import type { Source } from './io/input.js';
import { checkLimit } from './io/limits.js';
import { checkUniqueNames } from './io/unique-names.js';
import type { ReadOptions } from './io/warnings.js';
import { readTable } from './table.js';

const HEADER = ['beacon', 'x', 'y', 'z'];
export const LENGTH = { type: 'number', unit: 'm' } as const;

export async function readBeacons(source: Source, options: ReadOptions = {}): Promise<Beacon[]> {
  const columns = { beacon: 'name', x: LENGTH, y: LENGTH, z: LENGTH } as const;
  const table = await readTable(source, { kind: 'a beacons file', columns }, options);
  checkLimit(table.name, 'beacons', table.count);
  const { beacon, x, y, z } = table.columns;
  checkUniqueNames('beacon', beacon, table.fault);
  return beacon.map((name, row) => ({ name, position: [x[row], y[row], z[row]] }));
}

export const beaconsText = (beacons: readonly Beacon[]): string =>
  csvText(
    HEADER,
    beacons.map(({ name, position }) => [name, ...position]),
  );

/** A beacons file with further columns. A beacon that was left unmoved has no uncertainty. */
export function calibratedBeaconsText(beacons: readonly CalibratedBeacon[]): string {
  const rows = beacons.map(({ name, position, sigmas, sightings, flag }) => {
    const stated = sigmas
      ? [Math.hypot(...sigmas), ...sigmas].map((sigma) => Number(sigma.toPrecision(3)))
      : ['', '', '', ''];
    return [name, ...position, ...stated, sightings, flag ?? ''];
  });
  return csvText([...HEADER, 'sigma', 'sigma_x', 'sigma_y', 'sigma_z', 'sightings', 'flags'], rows);
}
