// Rigs: built in, our JSON, or a SteamVR device's JSON.
import { existsSync } from 'node:fs';
import { z } from 'zod';
import { InputError } from '../errors.js';
import { norm, type Vector } from '../math/vector.js';
import { BUILT_IN_RIGS } from '../model/built-in-rigs.js';
import type { RigDescription } from '../model/tracking.js';
import { checkRig } from './check-rig.js';
import { openInput, type Source } from './io/input.js';
import { decimal, parseSettings, readSettings, vector } from './io/settings.js';
import type { ReadOptions } from './io/warnings.js';
import { warnOfMillimetres } from './plausibility.js';

const KIND = 'a rig file';
const FORM_VERSION = 1;
const LARGEST_RIG = 2;

const channelMap = z.array(decimal.pipe(z.int().min(0).max(253))).optional();

const schema = z
  .object({
    version: z.unknown().optional(),
    sensors: z.array(z.object({ position: vector, normal: vector.nullish() })).optional(),
    channelMap,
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

function rigOf(name: string, file: z.infer<typeof schema>, { warn }: ReadOptions): RigDescription {
  const device = file.sensors ? undefined : file.lighthouse_config;
  const sensors = device
    ? device.modelPoints.map((position, index) => sensorOf(position, device.modelNormals?.[index]))
    : (file.sensors ?? []).map(({ position, normal }) => sensorOf(position, normal));
  const channels = (device ?? file).channelMap;
  const rig = channels ? { sensors, channelMap: channels } : { sensors };
  checkRig(name, rig);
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

export function rigText({ sensors, channelMap }: RigDescription): string {
  const lines = sensors.map(({ position, normal }) => `    ${JSON.stringify({ position, normal })}`);
  const channels = channelMap ? `,\n  "channelMap": ${JSON.stringify(channelMap)}` : '';
  return `{\n  "version": ${FORM_VERSION},\n  "sensors": [\n${lines.join(',\n')}\n  ]${channels}\n}\n`;
}
