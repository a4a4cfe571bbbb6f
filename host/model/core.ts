// Between the plain values of the library and the objects of the core.
import type { SweepCalibration } from '../../shared/lighthouse/calibration.js';
import { type Station, StationTable } from '../../shared/lighthouse/station.js';
import type { Instant } from '../../shared/math/instant.js';
import { Rig } from '../../shared/pose/rig.js';
import {
  type Fix,
  FLAG_AMBIGUOUS,
  FLAG_CONFLICT,
  FLAG_INERTIAL,
  FLAG_ROUGH,
  FLAG_UNCALIBRATED,
} from '../../shared/track/fix.js';
import { poseOfTransform } from '../math/pose.js';
import { norm, unit, vectorOf } from '../math/vector.js';
import type { PlaneCalibration, PoseFlag, RigDescription, StationDescription, TrackedPose } from './tracking.js';

/** One for each channel of version 2. */
export const SLOT_COUNT = 16;

export const secondsOf = (instant: Instant): number => instant.whole + instant.fraction;

export function setSeconds(instant: Instant, seconds: number): void {
  instant.whole = Math.floor(seconds);
  instant.fraction = seconds - instant.whole;
}

export const hexOfId = (id: number): string => (id >>> 0).toString(16).toUpperCase().padStart(8, '0');
/** As the core keeps it: 32 bits, signed. */
export const idOfHex = (hex: string): number => Number.parseInt(hex, 16) | 0;

export function coreRig({ sensors, imu, upright }: RigDescription): Rig {
  const rig = new Rig(sensors.length);
  sensors.forEach(({ position, normal }, index) => {
    rig.positions[index].set(position);
    if (normal && norm(normal) > 0) rig.normals[index].set(unit(normal));
  });
  rig.upright = upright === true;
  if (!imu) return rig;
  rig.rigFromImu.setPose(Float64Array.of(...imu.position, ...imu.orientation));
  rig.imuLag = imu.lag;
  rig.gyroScale = imu.gyroScale ?? 1;
  return rig;
}

/** Writes a description into one of the core's stations. */
export function fillStation(station: Station, description: StationDescription): void {
  const { id, version, calibration, up, worldFromStation } = description;
  station.id = id ? idOfHex(id) : 0;
  station.version = version;
  station.calibrated = calibration !== undefined;
  station.placed = worldFromStation !== undefined;
  Object.assign(station.first, calibration?.[0]);
  Object.assign(station.second, calibration?.[1]);
  if (up) station.up.set(up);
  if (worldFromStation) station.worldFromStation.setPose(Float64Array.from(worldFromStation));
}

/** A table with empty slots, which knows the given stations by their keys. */
export function coreStations(descriptions: readonly StationDescription[] = [], slotCount = SLOT_COUNT): StationTable {
  const table = new StationTable(slotCount, Math.max(0, ...descriptions.map(({ key }) => key + 1)));
  for (const description of descriptions) fillStation(table.known[description.key], description);
  return table;
}

const describePlane = (plane: SweepCalibration): PlaneCalibration => ({ ...plane });

export function describeStation(station: Station, key: number): StationDescription {
  const description: StationDescription = { key, version: station.version === 2 ? 2 : 1 };
  if (station.id !== 0) description.id = hexOfId(station.id);
  if (station.calibrated) description.calibration = [describePlane(station.first), describePlane(station.second)];
  if (norm(vectorOf(station.up)) > 0) description.up = vectorOf(station.up);
  if (station.placed) description.worldFromStation = poseOfTransform(station.worldFromStation);
  return description;
}

const FLAG_NAMES: [number, PoseFlag][] = [
  [FLAG_UNCALIBRATED, 'uncalibrated'],
  [FLAG_AMBIGUOUS, 'ambiguous'],
  [FLAG_CONFLICT, 'conflict'],
  [FLAG_ROUGH, 'rough'],
  [FLAG_INERTIAL, 'inertial'],
];

/** Bits that have no name are ignored. */
export const flagNames = (bits: number): PoseFlag[] => FLAG_NAMES.filter(([bit]) => bits & bit).map(([, name]) => name);

export const flagBits = (names: readonly PoseFlag[]): number =>
  FLAG_NAMES.reduce((bits, [bit, name]) => (names.includes(name) ? bits | bit : bits), 0);

export function trackedPose({
  time,
  worldFromRig,
  rms,
  hits,
  flags,
  sigma,
  sigmaRotation,
  velocity,
}: Fix): TrackedPose {
  return {
    t: secondsOf(time),
    pose: poseOfTransform(worldFromRig),
    rms,
    hits,
    flags: flagNames(flags),
    sigma,
    sigmaRotation,
    velocity: [velocity[0], velocity[1], velocity[2], velocity[3], velocity[4], velocity[5]],
  };
}
