// SteamVR's lighthousedb.json. Valve does not document it. A "universe" is a room, in the frame of one of its stations.
// Each pose is station from that frame, as qx, qy, qz, qw, x, y, z, and the room's `tilt` levels it with y up.
import { z } from 'zod';
import { InputError } from '../../errors.js';
import { compose, invert, makePose, type Pose } from '../../math/pose.js';
import { fromRotationVector, multiply, normalized } from '../../math/quaternion.js';
import { hexOfId } from '../../model/core.js';
import type { PlaneCalibration, StationDescription } from '../../model/tracking.js';
import type { Input } from '../io/input.js';
import { decimal, readSettings, type SettingsOptions } from '../io/settings.js';
import { type ListedStation, withKeys } from './station-keys.js';

export const LIGHTHOUSE_DB = /"(base_stations|known_universes)"\s*:/;

const PLANE_TERMS = 7;

const state = z.object({
  dynamic_state: z.object({
    basestation_mode: decimal.default(0),
    sobChannel: decimal.pipe(z.int().min(0)).optional(),
  }),
  time_last_seen: decimal.default(0),
});
const known = z.object({
  config: z.object({ serialNumber: decimal, baseCalibration: z.array(decimal).default([]) }),
  dynamic_states: z.array(state).default([]),
});
const placed = z.object({
  base_serial_number: decimal,
  target_pose: z.object({
    pose: z
      .tuple([decimal, decimal, decimal, decimal, decimal, decimal, decimal])
      .refine((pose) => pose.slice(0, 4).some(Boolean), 'a quaternion of length 0 is no rotation'),
    target_serial_number: decimal.default(0),
  }),
});
const universe = z.object({
  id: z.union([z.string(), z.number()]),
  base_stations: z.array(placed).default([]),
  tilt: z.object({ pitch: decimal, roll: decimal }),
});
const schema = z.object({ base_stations: z.array(known).default([]), known_universes: z.array(universe).default([]) });

type Known = z.infer<typeof known>;
type Universe = z.infer<typeof universe>;

const latestState = (station?: Known): z.infer<typeof state> | undefined =>
  station?.dynamic_states.toSorted((a, b) => a.time_last_seen - b.time_last_seen).at(-1);

function planeOf([tilt, phase, curve, gibPhase, gibMag, ogeePhase, ogeeMag]: number[]): PlaneCalibration {
  return { phase, tilt, curve, gibPhase, gibMag, ogeePhase, ogeeMag };
}

/**
 * Pitch and roll are the parts of one rotation vector: read as Euler angles, they are 4 degrees from the accelerometers
 * of stations that hang upside down. The quarter turn about x then puts z up, as in every other stations file.
 */
const worldFromUniverse = ({ tilt }: Universe): Pose =>
  makePose(
    [0, 0, 0],
    multiply(fromRotationVector([Math.PI / 2, 0, 0]), fromRotationVector([-tilt.pitch, 0, -tilt.roll])),
  );

function stationOf(room: Universe, place: z.infer<typeof placed>, details?: Known): ListedStation {
  const [qx, qy, qz, qw, ...position] = place.target_pose.pose;
  const { basestation_mode = 0, sobChannel } = latestState(details)?.dynamic_state ?? {};
  const terms = details?.config.baseCalibration ?? [];
  // Version 1 has the modes 0 to 2, and no channel. Its calibration is left to its broadcast.
  const isSecond = details ? basestation_mode > 2 : true;
  const station: ListedStation = {
    id: hexOfId(place.base_serial_number),
    version: isSecond ? 2 : 1,
    mode: isSecond ? (sobChannel ?? Number.NaN) : basestation_mode,
    worldFromStation: compose(worldFromUniverse(room), invert(makePose(position, normalized([qw, qx, qy, qz])))),
  };
  if (isSecond && terms.length === 2 * PLANE_TERMS)
    station.calibration = [planeOf(terms), planeOf(terms.slice(PLANE_TERMS))];
  return station;
}

export async function readLighthouseDb(input: Input, options: SettingsOptions): Promise<StationDescription[]> {
  const file = await readSettings(input, schema, options);
  const detailsOf = ({ base_serial_number }: z.infer<typeof placed>): Known | undefined =>
    file.base_stations.find(({ config }) => config.serialNumber === base_serial_number);
  const lastSeen = ({ base_stations }: Universe): number =>
    Math.max(0, ...base_stations.map((place) => latestState(detailsOf(place))?.time_last_seen ?? 0));
  const rooms = file.known_universes.filter(({ base_stations }) => base_stations.length > 0);
  // A room's id is the time at which it was made.
  const room = rooms.toSorted((a, b) => lastSeen(a) - lastSeen(b) || Number(a.id) - Number(b.id)).at(-1);
  if (!room) throw new InputError(`${input.name} holds no room. Let SteamVR track a device, and copy the file again.`);
  if (room.base_stations.some(({ target_pose }) => target_pose.target_serial_number !== 0))
    throw new InputError(
      `${input.name} places one station by another, which is not read. Use \`pharos calibrate stations\`.`,
    );
  const stations = room.base_stations.map((place) => stationOf(room, place, detailsOf(place)));
  if (rooms.length > 1)
    options.warn?.(
      `${input.name} holds ${rooms.length} rooms. The latest is used, with stations ${stations.map(({ id }) => id).join(', ')}.`,
    );
  return withKeys(input.name, stations);
}
