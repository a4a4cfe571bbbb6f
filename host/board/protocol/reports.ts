// The lines that are made of keyed fields: stations, status and setup.
import { LIMITS } from '../../formats/io/limits.js';
import { type Pose, positionOf, rotationOf } from '../../math/pose.js';
import { norm, type Vector } from '../../math/vector.js';
import type { BoardCounters, BoardSetup, BoardStatus, SlotReport } from '../../model/board-messages.js';
import type { PlaneCalibration, RigDescription, StationDescription } from '../../model/tracking.js';
import { decimal, ensure, KeyedFields, unsigned } from './fields.js';

const UNIT_TOLERANCE = 0.01;

export function poseOfNumbers([x, y, z, qw, qx, qy, qz]: number[]): Pose {
  ensure(Math.abs(Math.hypot(qw, qx, qy, qz) - 1) < UNIT_TOLERANCE);
  return [x, y, z, qw, qx, qy, qz];
}

function planeOf([phase, tilt, curve, gibPhase, gibMag, ogeePhase, ogeeMag]: number[]): PlaneCalibration {
  return { phase, tilt, curve, gibPhase, gibMag, ogeePhase, ogeeMag };
}

function stationOf(key: number, fields: KeyedFields): StationDescription {
  const version = fields.count('model');
  const id = fields.text('id');
  ensure(key < LIMITS.stations && (version === 1 || version === 2) && /^[0-9a-f]{1,8}$/i.test(id ?? '0'));
  const [first, second, place] = ['first', 'second', 'place'].map((name) => fields.rows(name, decimal, 7)[0]);
  const up = fields.rows('up', decimal, 3)[0]?.slice(0, 3) as Vector | undefined;
  return {
    key,
    version,
    ...(id && { id: id.toUpperCase().padStart(8, '0') }),
    ...(first && second && { calibration: [planeOf(first), planeOf(second)] }),
    ...(up && norm(up) > 0 && { up }),
    ...(place && { worldFromStation: poseOfNumbers(place) }),
  };
}

export function parseKnown([key, ...rest]: string[]): StationDescription {
  return stationOf(unsigned(key), new KeyedFields(rest));
}

export function parseSlot([index, ...rest]: string[]): SlotReport {
  const fields = new KeyedFields(rest);
  const slot = unsigned(index);
  const mode = fields.count('mode');
  ensure(slot < LIMITS.stations);
  const station = stationOf(fields.count('key') ?? slot, fields);
  return { slot, epoch: fields.count('epoch') ?? 0, ...station, ...(mode !== undefined && { mode }) };
}

function countersOf(fields: KeyedFields): BoardCounters {
  const row = (key: string): number[] => fields.rows(key, unsigned)[0] ?? [];
  return {
    totals: row('totals'),
    diodes: fields.rows('diode', unsigned),
    slots: fields.rows('syncs', unsigned),
    outcome: fields.count('latest') ?? 0,
    outcomes: row('sweeps'),
    usedHits: row('used'),
    rejectedHits: row('reject'),
    rms: fields.rows('rms', decimal)[0] ?? [],
    rejectedByDiode: row('odd'),
    seen: fields.rows('seen', unsigned),
  };
}

export function parseStatus([t, state = '', ...rest]: string[], stations: SlotReport[]): BoardStatus {
  ensure(/^\w+$/.test(state));
  const fields = new KeyedFields(rest);
  const [pins, world] = [fields.count('pins'), fields.count('world')];
  return {
    t: decimal(t),
    state,
    lost: fields.count('lost') ?? 0,
    gaps: fields.count('gaps') ?? 0,
    unsent: fields.count('unsent') ?? 0,
    raw: fields.count('raw') === 1,
    ...(pins !== undefined && { pins }),
    ...(world !== undefined && { world }),
    stations,
    ...(fields.text('totals') && { counters: countersOf(fields) }),
  };
}

/** What remarks.ts writes of a rig. */
function rigRemarks(fields: KeyedFields): Partial<RigDescription> {
  const [body] = fields.rows('body', decimal, 7);
  const [mount] = fields.rows('mount', decimal, 9);
  const pose = mount && poseOfNumbers(mount);
  return {
    ...(body && { body: poseOfNumbers(body) }),
    ...(fields.count('upright') === 1 && { upright: true }),
    ...(pose && {
      imu: { position: positionOf(pose), orientation: rotationOf(pose), lag: mount[7], gyroScale: mount[8] },
    }),
  };
}

/** Undefined when some of the `known` lines before it did not arrive: half a room would give wrong poses. */
export function parseSetup(rest: string[], stations: StationDescription[]): BoardSetup | undefined {
  const fields = new KeyedFields(rest);
  const input = fields.text('input') ?? 'pulses';
  const sensors = fields.rows('diode', decimal, 3).map(([x, y, z, nx = 0, ny = 0, nz = 0]) => {
    const normal: Vector = [nx, ny, nz];
    return { position: [x, y, z] as Vector, ...(norm(normal) > 0 && { normal }) };
  });
  ensure((input === 'pulses' || input === 'deck' || input === 'lines') && sensors.length <= LIMITS.diodes);
  if (stations.length < (fields.count('known') ?? 0)) return undefined;
  const [imu, shared] = [fields.text('imu'), fields.count('shared')];
  return {
    engine: fields.text('engine') ?? 'native',
    input,
    clockHz: fields.count('clock') ?? 0,
    ...(sensors.length > 0 && { rig: { sensors, ...rigRemarks(fields) } }),
    ...(imu && { imu }),
    ...(shared !== undefined && { sharedDiode: shared }),
    stations,
  };
}
