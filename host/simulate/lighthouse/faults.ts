// How real light departs from the rig file, the stations file and the broadcast. Every draw follows the scene's seed.
import { InputError } from '../../errors.js';
import { makePose, positionOf, rotationOf } from '../../math/pose.js';
import { fromRotationVector, multiply } from '../../math/quaternion.js';
import { Random } from '../../math/random.js';
import { add, cross, scale, unit, type Vector } from '../../math/vector.js';
import type { PlaneCalibration, RigDescription } from '../../model/tracking.js';
import type { SimulatedStation } from './stations.js';

export interface Faults {
  /** The standard deviation of each coordinate of each diode about its place in the rig file, in metres. */
  diodeError?: number;
  /** The rig's true size over the size in its file. */
  rigScale?: number;
  /** How far one station has turned from its file, in radians. The axis lies across its line of sight. */
  stationTurn?: number;
  /** That station's index. By default it is the last. */
  turnedStation?: number;
  /** When it is bumped, in seconds. By default it has turned before the light begins. */
  bumpTime?: number;
  /** The standard deviation of each plane's true phase, tilt, curve and wobble about the broadcast ones, in radians. */
  calibrationError?: number;
  /** The share of hits that an echo follows. */
  echoShare?: number;
  /** The share of the time for which half of a diode is shaded from a station, which shifts its centre. */
  shadedShare?: number;
  /** Each edge is timed late by up to this many seconds. In version 2, each hit is. */
  edgeDelay?: number;
  /** Version 1: how many seconds too long the flashes come out, on all diodes or on each. */
  flashBias?: number | number[];
}

/** The part of a scene that faults act on. */
interface Described {
  rig: RigDescription;
  stations: SimulatedStation[];
  seed: number;
  faults?: Faults;
}

const ECHO_RADIANS: [number, number] = [3e-3, 23e-3];
/** A quarter of the side of a BPW34's 7.5 square millimetres. */
const SHADED_SHIFT = 0.7e-3;
const SHADE_SECONDS = 0.5;

const RANGES: Record<Exclude<keyof Faults, 'turnedStation'>, [least: number, most: number, unit: string]> = {
  diodeError: [0, 0.02, ' m'],
  rigScale: [0.1, 10, ''],
  stationTurn: [0, 1, ' rad'],
  bumpTime: [0, Infinity, ' s'],
  calibrationError: [0, 0.1, ' rad'],
  echoShare: [0, 1, ''],
  shadedShare: [0, 1, ''],
  edgeDelay: [0, 200e-6, ' s'],
  flashBias: [-50e-6, 250e-6, ' s'],
};

export function checkFaults({ rig, stations, faults = {} }: Described): void {
  for (const [name, [least, most, unit]] of Object.entries(RANGES)) {
    const wrong = [faults[name as keyof Faults] ?? []].flat().find((value) => !(value >= least && value <= most));
    if (wrong === undefined) continue;
    const words = name.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`);
    throw new InputError(`the ${words} cannot be ${wrong}${unit}. Give ${least} to ${most}${unit}.`);
  }
  const { turnedStation, bumpTime, stationTurn, flashBias } = faults;
  if (turnedStation !== undefined && !stations[turnedStation]) {
    throw new InputError(`there is no station ${turnedStation} to turn. Give 0 to ${stations.length - 1}.`);
  }
  if ((bumpTime ?? turnedStation) !== undefined && stationTurn === undefined) {
    throw new InputError('a station is to be turned, but not by any angle. Give the station turn too.');
  }
  if (flashBias !== undefined && stations[0].version === 2) {
    throw new InputError('version 2 stations do not flash. Leave the flash bias out, or choose version 1.');
  }
  if (Array.isArray(flashBias) && flashBias.length !== rig.sensors.length) {
    throw new InputError(`the rig has ${rig.sensors.length} diodes. Give one flash bias for all, or one for each.`);
  }
}

/** The rig as it was built. */
export function trueRig({ rig, seed, faults = {} }: Described): RigDescription {
  const { diodeError = 0, rigScale = 1 } = faults;
  const random = new Random(seed ^ 0x7269);
  const built = (position: Vector): Vector => add(scale(position, rigScale), random.normalVector(diodeError));
  return { ...rig, sensors: rig.sensors.map((sensor) => ({ ...sensor, position: built(sensor.position) })) };
}

/** A station as it really hangs and sweeps at time `t`. */
export function trueStation({ stations, seed, faults = {} }: Described, index: number, t: number): SimulatedStation {
  const { calibrationError = 0, stationTurn = 0, turnedStation = stations.length - 1, bumpTime = -Infinity } = faults;
  const random = new Random(seed ^ 0x7374 ^ (index << 16));
  const drifted = (plane: PlaneCalibration): PlaneCalibration => {
    const moved = { ...plane };
    for (const name of ['phase', 'tilt', 'curve', 'gibMag'] as const) moved[name] += random.normal(calibrationError);
    return moved;
  };
  const station = { ...stations[index] };
  station.calibration = [drifted(station.calibration[0]), drifted(station.calibration[1])];
  if (stationTurn === 0 || index !== turnedStation || t < bumpTime) return station;
  const turn = fromRotationVector(scale(unit([random.normal(), random.normal(), 0]), stationTurn));
  const hung = station.worldFromStation;
  return { ...station, worldFromStation: makePose(positionOf(hung), multiply(rotationOf(hung), turn)) };
}

/** How far shade moves the centre of a diode's light, in the rig's frame and across the diode's normal. */
export function shadeShift(scene: Described, t: number, sensor: number, station: number): Vector | undefined {
  const share = scene.faults?.shadedShare;
  if (!share) return undefined;
  const spell = Math.floor(t / SHADE_SECONDS + sensor / scene.rig.sensors.length);
  const random = new Random(Math.imul(scene.seed, 0x9e3779b1) ^ (spell << 10) ^ (station << 6) ^ sensor);
  if (random.uniform() >= share) return undefined;
  const normal = unit(scene.rig.sensors[sensor].normal ?? [0, 0, 1]);
  return scale(unit(cross(normal, random.normalVector())), SHADED_SHIFT);
}

/** The echo of one hit, if it has one, as radians behind it. */
export function echoes({ faults }: Described, random: Random): number[] {
  return faults?.echoShare && random.uniform() < faults.echoShare ? [random.uniform(...ECHO_RADIANS)] : [];
}

/** How late one edge is timed, in seconds. */
export const edgeDelay = ({ faults }: Described, random: Random): number =>
  faults?.edgeDelay ? random.uniform(0, faults.edgeDelay) : 0;

export function flashBias({ faults }: Described, sensor: number): number {
  const bias = faults?.flashBias ?? 0;
  return Array.isArray(bias) ? bias[sensor] : bias;
}
