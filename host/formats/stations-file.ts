// The Crazyflie client's system file. Its station frame is x ahead, y left, z up. The client ignores keys that it does
// not know, so `up`, and a `uid` beside a geometry that has no calibration, are ours.
import { Document, visit } from 'yaml';
import { z } from 'zod';
import { InputError } from '../errors.js';
import { makePose, type Pose, positionOf, rotationOf } from '../math/pose.js';
import { conjugate, fromMatrix, multiply, normalized, toMatrix } from '../math/quaternion.js';
import { norm } from '../math/vector.js';
import { hexOfId, idOfHex } from '../model/core.js';
import type { PlaneCalibration, StationDescription } from '../model/tracking.js';
import { quoted } from './io/faults.js';
import { type Input, openInput, type Source } from './io/input.js';
import { checkLimit, LIMITS } from './io/limits.js';
import { decimal, readSettings, type SettingsOptions, vector } from './io/settings.js';
import { headText } from './io/text.js';
import type { ReadOptions } from './io/warnings.js';
import { NO_ROTATION, quaternionOfRows, warnOfMillimetres } from './plausibility.js';
import { LIBSURVIVE_CONFIG, readLibsurviveConfig } from './published/libsurvive-config.js';
import { LIGHTHOUSE_DB, readLighthouseDb } from './published/lighthouse-db.js';

const TYPE = 'lighthouse_system_configuration';
const CLIENT_FROM_STATION = fromMatrix([0, 0, -1, -1, 0, 0, 0, 1, 0]);
const LARGEST_ROOM = 100;
const KIND = 'a stations file';

const uid = decimal
  .pipe(
    z
      .int()
      .min(-(2 ** 31))
      .max(2 ** 32 - 1),
  )
  .optional();
const rotation = z.tuple([vector, vector, vector]).refine((rows) => quaternionOfRows(rows.flat()), NO_ROTATION);
const sweep = z.object({
  phase: decimal,
  tilt: decimal,
  curve: decimal,
  gibphase: decimal,
  gibmag: decimal,
  ogeephase: decimal.default(0),
  ogeemag: decimal.default(0),
});

const schema = z.object({
  type: z.string().trim().toLowerCase().pipe(z.literal(TYPE)),
  version: decimal.pipe(z.literal([1, 2])).nullish(),
  // The client's default too.
  systemType: decimal.pipe(z.literal([1, 2])).default(2),
  geos: z.record(z.string(), z.object({ origin: vector, rotation, uid })).nullish(),
  calibs: z.record(z.string(), z.object({ sweeps: z.tuple([sweep, sweep]), uid, up: vector.optional() })).nullish(),
});

type SystemFile = z.infer<typeof schema>;

function planeOf({
  phase,
  tilt,
  curve,
  gibphase,
  gibmag,
  ogeephase,
  ogeemag,
}: z.infer<typeof sweep>): PlaneCalibration {
  return { phase, tilt, curve, gibPhase: gibphase, gibMag: gibmag, ogeePhase: ogeephase, ogeeMag: ogeemag };
}

function stationOf(file: SystemFile, key: string): StationDescription {
  const [geometry, calibration] = [file.geos?.[key], file.calibs?.[key]];
  const station: StationDescription = { key: Number(key), version: file.systemType };
  const id = calibration?.uid || geometry?.uid;
  if (id) station.id = hexOfId(id);
  if (calibration) station.calibration = [planeOf(calibration.sweeps[0]), planeOf(calibration.sweeps[1])];
  if (calibration?.up) station.up = calibration.up;
  if (geometry) {
    const turn = multiply(fromMatrix(geometry.rotation.flat()), CLIENT_FROM_STATION);
    station.worldFromStation = makePose(geometry.origin, normalized(turn));
  }
  return station;
}

function checkKeys(name: string, keys: string[]): void {
  if (keys.length === 0) throw new InputError(`${name} lists no station. Make one with \`pharos calibrate stations\`.`);
  checkLimit(name, 'stations', keys.length);
  const odd = keys.find((key) => !/^(0|[1-9]\d?)$/.test(key) || Number(key) >= LIMITS.stations);
  if (odd !== undefined)
    throw new InputError(
      `${name} has a station numbered ${quoted(odd)}. Number them from 0 to ${LIMITS.stations - 1}.`,
    );
}

async function readSystemFile(input: Input, options: SettingsOptions): Promise<StationDescription[]> {
  const file = await readSettings(input, schema, options);
  const keys = Object.keys({ ...file.geos, ...file.calibs });
  checkKeys(input.name, keys);
  return keys.map((key) => stationOf(file, key));
}

/** From the Crazyflie client's file, libsurvive's config.json or SteamVR's lighthousedb.json, in the order of keys. */
export async function readStations(source: Source, options: ReadOptions = {}): Promise<StationDescription[]> {
  const input = await openInput(source);
  const head = headText(input);
  const read = LIBSURVIVE_CONFIG.test(head)
    ? readLibsurviveConfig
    : LIGHTHOUSE_DB.test(head)
      ? readLighthouseDb
      : readSystemFile;
  const stations = await read(input, { ...options, kind: KIND });
  // The Crazyflie keeps the calibration of a channel that a station has left, so only placed stations must differ.
  const placedIds = stations.flatMap(({ id, worldFromStation }) => (id && worldFromStation ? [id] : []));
  const twice = placedIds.find((id, at) => placedIds.indexOf(id) < at);
  if (twice) throw new InputError(`${input.name} places station ${twice} twice. Remove the entry that is out of date.`);
  const reaches = stations.flatMap(({ worldFromStation: pose }) => (pose ? [norm(positionOf(pose))] : []));
  warnOfMillimetres(input.name, reaches, LARGEST_ROOM, options.warn);
  return stations.filter(({ id = '', worldFromStation }) => worldFromStation || !placedIds.includes(id));
}

function geometryOf(worldFromStation: Pose): object {
  const entries = toMatrix(normalized(multiply(rotationOf(worldFromStation), conjugate(CLIENT_FROM_STATION))));
  return { origin: positionOf(worldFromStation), rotation: [0, 3, 6].map((at) => entries.slice(at, at + 3)) };
}

const sweepOf = (plane: PlaneCalibration): object =>
  Object.fromEntries(Object.entries(plane).map(([name, value]) => [name.toLowerCase(), value]));

export function stationsText(stations: readonly StationDescription[]): string {
  const geos = new Map<number, object>();
  const calibs = new Map<number, object>();
  for (const { key, id, calibration, up, worldFromStation } of stations) {
    const uid = id ? idOfHex(id) >>> 0 : 0;
    if (worldFromStation) geos.set(key, { ...geometryOf(worldFromStation), ...(id && !calibration && { uid }) });
    if (calibration) calibs.set(key, { uid, up, sweeps: calibration.map(sweepOf) });
  }
  const content = { type: TYPE, version: '1', systemType: stations[0]?.version ?? 2, geos, calibs };
  const document = new Document(content, { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_, list) {
      list.flow = typeof list.get(0) === 'number';
    },
  });
  // The client reads YAML 1.1, where 1e-7 is text and only 1.0e-7 is a number.
  return document.toString({ singleQuote: true, lineWidth: 0 }).replace(/(?<![\d.])(\d+)(e[+-]\d)/g, '$1.0$2');
}
