// libsurvive's config.json. Its station frame is ours, and its world has z up.
import { z } from 'zod';
import { makePose } from '../../math/pose.js';
import { normalized } from '../../math/quaternion.js';
import { norm } from '../../math/vector.js';
import { hexOfId } from '../../model/core.js';
import type { PlaneCalibration, StationDescription } from '../../model/tracking.js';
import type { Input } from '../io/input.js';
import { decimal, readSettings, type SettingsOptions, vector } from '../io/settings.js';
import { type ListedStation, withKeys } from './station-keys.js';

export const LIBSURVIVE_CONFIG = /"(lighthouse\d+"\s*:\s*\{|configed-lighthouse-gen")/;

const pair = z.tuple([decimal, decimal]).default([0, 0]);
const entry = z.object({
  id: decimal.pipe(z.int()),
  mode: decimal.pipe(z.int().min(0)),
  pose: z.tuple([decimal, decimal, decimal, decimal, decimal, decimal, decimal]),
  accel: vector.optional(),
  fcalphase: pair,
  fcaltilt: pair,
  fcalcurve: pair,
  fcalgibpha: pair,
  fcalgibmag: pair,
  fcalogeephase: pair,
  fcalogeemag: pair,
  OOTXSet: decimal.default(0),
  PositionSet: decimal.default(0),
});
type Entry = z.infer<typeof entry>;

const schema = z.object({
  'configed-lighthouse-gen': decimal.optional(),
  ...Object.fromEntries(Array.from({ length: 16 }, (_, index) => [`lighthouse${index}`, entry.optional()])),
});

/** The file is JSON without the outer braces, and without the comma before each station. */
function mend(text: string): string {
  if (text.trimStart().startsWith('{')) return text;
  return `{${text.replace(/(?<=["}\]])(?=\s*\n\s*"lighthouse\d+"\s*:)/g, ',')}}`;
}

const planeOf = (station: Entry, axis: number): PlaneCalibration => ({
  phase: station.fcalphase[axis],
  tilt: station.fcaltilt[axis],
  curve: station.fcalcurve[axis],
  gibPhase: station.fcalgibpha[axis],
  gibMag: station.fcalgibmag[axis],
  ogeePhase: station.fcalogeephase[axis],
  ogeeMag: station.fcalogeemag[axis],
});

function stationOf(one: Entry, version: 1 | 2): ListedStation {
  const station: ListedStation = { mode: one.mode, version };
  const [x, y, z, ...rotation] = one.pose;
  if (one.id) station.id = hexOfId(one.id);
  if (one.OOTXSet) station.calibration = [planeOf(one, 0), planeOf(one, 1)];
  if (one.accel && norm(one.accel) > 0) station.up = one.accel;
  if (one.PositionSet && rotation.some(Boolean)) station.worldFromStation = makePose([x, y, z], normalized(rotation));
  return station;
}

export async function readLibsurviveConfig(input: Input, options: SettingsOptions): Promise<StationDescription[]> {
  const { 'configed-lighthouse-gen': generation, ...rest } = await readSettings(input, schema, { ...options, mend });
  const entries = Object.values<Entry>(rest).filter(({ OOTXSet, PositionSet }) => OOTXSet || PositionSet);
  // Only version 2 has the ogee terms.
  const isSecond = generation ? generation === 2 : entries.some(({ fcalogeemag }) => fcalogeemag.some(Boolean));
  return withKeys(
    input.name,
    entries.map((one) => stationOf(one, isSecond ? 2 : 1)),
  );
}
