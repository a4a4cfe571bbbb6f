// Cameras: a table, JSON photodiode units, or another program's calibration.
import { z } from 'zod';
import { InputError } from '../errors.js';
import { identityPose, positionOf } from '../math/pose.js';
import { norm } from '../math/vector.js';
import { type Camera, cameraOfUnit, FURTHER_TERMS, type PhotodiodeUnit } from '../solve/resection/camera.js';
import { csvText } from './io/csv-writer.js';
import { atLine, quoted } from './io/faults.js';
import { type Input, openInput, type Source } from './io/input.js';
import { checkLimit } from './io/limits.js';
import { decimal, looksLikeJson, readSettings, vector } from './io/settings.js';
import { headText } from './io/text.js';
import { checkUniqueNames } from './io/unique-names.js';
import type { ReadOptions } from './io/warnings.js';
import { warnOfMillimetres } from './plausibility.js';
import { optionalPosesOf, POSE_NAMES, poseChoices } from './pose-columns.js';
import { CAMERA_SETTINGS, projectionOf, readCameraSettings } from './published/camera-settings.js';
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
  skew: TERM,
  k1: TERM,
  k2: TERM,
  k3: TERM,
  p1: TERM,
  p2: TERM,
  k4: TERM,
  model: { type: 'name?', gaps: true, aliases: ['distortion_model'] },
} as const;
const FORM = { kind: KIND, columns: COLUMNS, choices: poseChoices('', { optional: true }), rows: 'corners' } as const;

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
  const read = CAMERA_SETTINGS.test(headText(input)) ? readCameraSettings : looksLikeJson(input) ? readUnits : readRows;
  const cameras = await read(input, { ...options, kind: KIND });
  checkLimit(input.name, 'cameras', cameras.length);
  const reaches = cameras.map(({ rigFromCamera }) => norm(positionOf(rigFromCamera)));
  warnOfMillimetres(input.name, reaches, LARGEST_RIG, options.warn);
  return cameras;
}

async function readRows(input: Input, options: ReadOptions): Promise<Camera[]> {
  const table = await readTable(input, FORM, options);
  const { camera: names, fx, fy, cx, cy, skew, k1, k2, model } = table.columns;
  checkUniqueNames('camera', names, table.fault);
  const poses = optionalPosesOf(table, '', options);
  if (!poses && table.count > 1)
    throw table.fault(1, `a second camera needs a place on the rig. Add the columns ${POSE_NAMES.join(',')}.`);
  return (poses ?? [identityPose()]).map((rigFromCamera, row) => {
    if (fx[row] * fy[row] === 0) throw table.fault(row, 'a focal length is 0. Give fx and fy in the unit of u and v.');
    const terms = { skew: skew?.[row] || 0, k1: k1?.[row] || 0, k2: k2?.[row] || 0 };
    const pinhole = { fx: fx[row], fy: fy[row], cx: cx[row], cy: cy[row] };
    const camera: Camera = { name: names[row], ...pinhole, ...terms, rigFromCamera };
    const warn = (text: string): void => options.warn?.(atLine(table.name, table.lines[row], text));
    const projection = projectionOf(model?.[row] || 'pinhole');
    if (!projection)
      warn(`the model ${quoted(model?.[row] ?? '')} is neither pinhole nor fisheye, and is read as pinhole.`);
    if (projection === 'fisheye') camera.projection = projection;
    for (const term of FURTHER_TERMS) if (table.columns[term]?.[row]) camera[term] = table.columns[term][row];
    if (projection !== 'fisheye' && camera.k4) {
      warn("k4 is ignored, since OpenCV's rational model is not read. For a fisheye, add a column model with fisheye.");
      delete camera.k4;
    }
    return camera;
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

/** The further terms and the model get columns only when a camera has them. */
export function camerasText(cameras: readonly Camera[]): string {
  const terms = ['skew', 'k1', 'k2', ...FURTHER_TERMS.filter((term) => cameras.some((c) => c[term]))] as const;
  const models = cameras.some(({ projection }) => projection === 'fisheye');
  const header = ['camera', 'fx', 'fy', 'cx', 'cy', ...POSE_NAMES, ...terms, ...(models ? ['model'] : [])];
  const rows = cameras.map((c) => [
    ...[c.name, c.fx, c.fy, c.cx, c.cy, ...c.rigFromCamera],
    ...terms.map((term) => c[term] ?? 0),
    ...(models ? [c.projection ?? 'pinhole'] : []),
  ]);
  return csvText(header, rows);
}

export function unitsText(units: readonly PhotodiodeUnit[]): string {
  const lines = units.map(({ name, ...geometry }) => `    ${JSON.stringify({ camera: name, ...geometry })}`);
  return `{\n  "version": ${FORM_VERSION},\n  "units": [\n${lines.join(',\n')}\n  ]\n}\n`;
}
