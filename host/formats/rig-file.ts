// Rigs: built in, our JSON, or a SteamVR device's JSON.
import { existsSync } from 'node:fs';
import { z } from 'zod';
import { InputError } from '../errors.js';
import { makePose, positionOf, rotationOf } from '../math/pose.js';
import { fromMatrix, normalized } from '../math/quaternion.js';
import { cross, norm, unit, type Vector } from '../math/vector.js';
import { BUILT_IN_RIGS } from '../model/built-in-rigs.js';
import type { ImuMount, RigDescription } from '../model/tracking.js';
import { checkRig } from './check-rig.js';
import { openInput, type Source } from './io/input.js';
import { decimal, parseSettings, readSettings, vector } from './io/settings.js';
import type { ReadOptions } from './io/warnings.js';
import { warnOfMillimetres } from './plausibility.js';

const KIND = 'a rig file';
const FORM_VERSION = 1;
const LARGEST_RIG = 2;

const channelMap = z.array(decimal.pipe(z.int().min(0).max(253))).optional();

const imu = z.object({
  position: vector.default([0, 0, 0]),
  orientation: z.tuple([decimal, decimal, decimal, decimal]).default([1, 0, 0, 0]),
  lag: decimal.default(0),
  // A SteamVR device has the IMU's axes, and a gyro_scale for each, which belongs to its raw counts.
  gyroScale: z.union([decimal, vector.transform(() => undefined)]).optional(),
  plus_x: vector.optional(),
  plus_z: vector.optional(),
});

const seven = z.tuple([decimal, decimal, decimal, decimal, decimal, decimal, decimal]);

const schema = z
  .object({
    version: z.unknown().optional(),
    sensors: z.array(z.object({ position: vector, normal: vector.nullish() })).optional(),
    channelMap,
    imu: imu.nullish(),
    body: seven.nullish(),
    upright: z.boolean().nullish(),
    trackref_from_imu: seven.optional().catch(undefined),
    lighthouse_config: z
      .object({ modelPoints: z.array(vector), modelNormals: z.array(vector).optional(), channelMap })
      .optional(),
  })
  .refine(
    (file) => file.sensors || file.lighthouse_config,
    'it has neither "sensors" nor SteamVR\'s "lighthouse_config"',
  )
  .refine((file) => !file.sensors || !(Number(file.version) > FORM_VERSION), {
    path: ['version'],
    message: 'the file is from a newer Pharos. Update this one',
  });

function sensorOf(position: Vector, normal: Vector | null | undefined): RigDescription['sensors'][number] {
  return normal && norm(normal) > 0 ? { position, normal } : { position };
}

/** A SteamVR device gives two of the IMU's axes or, in the first Vive, a quaternion with w last and then a position. */
function deviceImu({ imu, trackref_from_imu: old }: z.infer<typeof schema>): ImuMount | undefined {
  if (imu?.plus_x && imu.plus_z && norm(cross(imu.plus_z, imu.plus_x)) > 0) {
    const [y, z] = [unit(cross(imu.plus_z, imu.plus_x)), unit(imu.plus_z)];
    const axes = [cross(y, z), y, z];
    const orientation = fromMatrix([0, 1, 2].flatMap((row) => axes.map((axis) => axis[row])));
    return { position: imu.position, orientation, lag: 0 };
  }
  if (!old?.slice(0, 4).some(Boolean)) return undefined;
  return { position: [old[4], old[5], old[6]], orientation: normalized([old[3], old[0], old[1], old[2]]), lag: 0 };
}

function ownImu({ imu }: z.infer<typeof schema>): ImuMount | undefined {
  if (!imu) return undefined;
  const { position, orientation, lag, gyroScale } = imu;
  return gyroScale === undefined ? { position, orientation, lag } : { position, orientation, lag, gyroScale };
}

function rigOf(name: string, file: z.infer<typeof schema>, { warn }: ReadOptions): RigDescription {
  const device = file.sensors ? undefined : file.lighthouse_config;
  const sensors = device
    ? device.modelPoints.map((position, index) => sensorOf(position, device.modelNormals?.[index]))
    : (file.sensors ?? []).map(({ position, normal }) => sensorOf(position, normal));
  const channels = (device ?? file).channelMap;
  const rig: RigDescription = channels ? { sensors, channelMap: channels } : { sensors };
  const mount = device ? deviceImu(file) : ownImu(file);
  if (mount) rig.imu = mount;
  if (file.body) rig.body = file.body;
  if (file.upright) rig.upright = true;
  checkRig(name, rig);
  if (rig.imu) rig.imu.orientation = normalized(rig.imu.orientation);
  if (rig.body) rig.body = makePose(positionOf(rig.body), normalized(rotationOf(rig.body)));
  const reaches = sensors.map(({ position }) => norm(position));
  warnOfMillimetres(name, reaches, LARGEST_RIG, warn);
  return rig;
}

/** A built-in rig by its name, or a file. Left out, it is the VRduino. */
export async function readRig(source: Source = 'vrduino', options: ReadOptions = {}): Promise<RigDescription> {
  if (typeof source === 'string') {
    const builtIn = Object.entries(BUILT_IN_RIGS).find(([name]) => name === source.toLowerCase());
    if (builtIn) return structuredClone(builtIn[1]);
    if (/^\w[\w-]*$/.test(source) && !existsSync(source))
      throw new InputError(
        `no rig or file is called ${source}. Use ${Object.keys(BUILT_IN_RIGS).join(', ')} or a path.`,
      );
  }
  const input = await openInput(source);
  return rigOf(input.name, await readSettings(input, schema, { ...options, kind: KIND }), options);
}

/** For a rig inside a recording. */
export const parseRig = (name: string, text: string, options: ReadOptions = {}): RigDescription =>
  rigOf(name, parseSettings(name, text, schema, KIND), options);

export function rigText({ sensors, channelMap, imu, body, upright }: RigDescription): string {
  const lines = sensors.map(({ position, normal }) => `    ${JSON.stringify({ position, normal })}`);
  const more = Object.entries({ channelMap, imu, body, upright })
    .filter(([, value]) => value)
    .map(([key, value]) => `,\n  "${key}": ${JSON.stringify(value)}`);
  return `{\n  "version": ${FORM_VERSION},\n  "sensors": [\n${lines.join(',\n')}\n  ]${more.join('')}\n}\n`;
}
