// Cameras: a table of pinholes, or JSON photodiode units.
import { z } from 'zod';
import { InputError } from '../errors.js';
import { positionOf } from '../math/pose.js';
import { norm } from '../math/vector.js';
import { type Camera, cameraOfUnit, type PhotodiodeUnit } from '../solve/resection/camera.js';
import { csvText } from './io/csv-writer.js';
import { quoted } from './io/faults.js';
import { type Input, openInput, type Source } from './io/input.js';
import { checkLimit } from './io/limits.js';
import { decimal, looksLikeJson, readSettings, vector } from './io/settings.js';
import { checkUniqueNames } from './io/unique-names.js';
import type { ReadOptions } from './io/warnings.js';
import { warnOfMillimetres } from './plausibility.js';
import { POSE_NAMES, poseColumns, posesOf } from './pose-columns.js';
import { cleanName } from './table/cells.js';
import { readTable } from './table.js';

const KIND = 'a cameras file';
const FORM_VERSION = 1;
/** In metres: a rig on a vehicle. */
const LARGEST_RIG = 10;
/** A camera that has no such term may leave its cell empty. */
const TERM = { type: 'number?', gaps: true } as const;

const COLUMNS = {
  camera: 'name',
  fx: 'number',
  fy: 'number',
  cx: 'number',
  cy: 'number',
  ...poseColumns(),
  skew: TERM,
  k1: TERM,
  k2: TERM,
  k3: TERM,
  p1: TERM,
  p2: TERM,
} as const;

const unitsSchema = z.object({
  version: decimal.pipe(z.number().max(FORM_VERSION, 'the file is from a newer Pharos. Update this one')).optional(),
  units: z
    .array(
      z.object({
        camera: z.union([z.string(), z.number()]).optional(),
        detectorCentre: vector,
        orientation: z
          .tuple([decimal, decimal, decimal, decimal])
          .refine((q) => Math.hypot(...q) > 0, 'a quaternion of length 0 is no rotation'),
        rearPrincipalPoint: vector,
        frontPrincipalPoint: vector,
      }),
    )
    .min(1),
});

export async function readCameras(source: Source, options: ReadOptions = {}): Promise<Camera[]> {
  const input = await openInput(source);
  const cameras = await (looksLikeJson(input) ? readUnits : readPinholes)(input, options);
  checkLimit(input.name, 'cameras', cameras.length);
  const reaches = cameras.map(({ rigFromCamera }) => norm(positionOf(rigFromCamera)));
  warnOfMillimetres(input.name, reaches, LARGEST_RIG, options.warn);
  return cameras;
}

async function readPinholes(input: Input, options: ReadOptions): Promise<Camera[]> {
  const table = await readTable(input, { kind: KIND, columns: COLUMNS }, options);
  const { camera, fx, fy, cx, cy, skew, k1, k2, k3, p1, p2 } = table.columns;
  checkUniqueNames('camera', camera, table.fault);
  if ([k3, p1, p2].some((terms) => terms?.some(Boolean))) {
    options.warn?.(`${table.name} gives k3, p1 or p2, which are ignored. Calibrate with k1 and k2 alone.`);
  }
  return posesOf(table, '', options).map((rigFromCamera, row) => {
    if (fx[row] * fy[row] === 0) throw table.fault(row, 'a focal length is 0. Give fx and fy in the unit of u and v.');
    const terms = { skew: skew?.[row] || 0, k1: k1?.[row] || 0, k2: k2?.[row] || 0 };
    return { name: camera[row], fx: fx[row], fy: fy[row], cx: cx[row], cy: cy[row], ...terms, rigFromCamera };
  });
}

async function readUnits(input: Input, options: ReadOptions): Promise<Camera[]> {
  const { units } = await readSettings(input, unitsSchema, { ...options, kind: KIND });
  const fault = (index: number, cause: string): InputError =>
    new InputError(`${input.name}, units[${index}]: ${cause}`);
  const cameras = units.map((unit, index) => {
    const camera = cameraOfUnit({ ...unit, name: cleanName(String(unit.camera ?? index)) });
    if (camera.fx === 0) throw fault(index, "the rear principal point lies in the detector's plane. Check both.");
    if (Math.abs(Math.hypot(...unit.orientation) - 1) > 0.01) {
      options.warn?.(`${input.name}: the orientation of ${quoted(camera.name)} is not unit length, and is normalised.`);
    }
    return camera;
  });
  checkUniqueNames(
    'camera',
    cameras.map(({ name }) => name),
    fault,
  );
  return cameras;
}

export function camerasText(cameras: readonly Camera[]): string {
  const header = ['camera', 'fx', 'fy', 'cx', 'cy', ...POSE_NAMES, 'skew', 'k1', 'k2'];
  const rows = cameras.map((c) => [c.name, c.fx, c.fy, c.cx, c.cy, ...c.rigFromCamera, c.skew, c.k1, c.k2]);
  return csvText(header, rows);
}

export function unitsText(units: readonly PhotodiodeUnit[]): string {
  const lines = units.map(({ name, ...geometry }) => `    ${JSON.stringify({ camera: name, ...geometry })}`);
  return `{\n  "version": ${FORM_VERSION},\n  "units": [\n${lines.join(',\n')}\n  ]\n}\n`;
}
