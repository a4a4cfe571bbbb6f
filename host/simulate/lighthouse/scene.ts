import { InputError } from '../../errors.js';
import { identityPose, type TimedPose } from '../../math/pose.js';
import { Random } from '../../math/random.js';
import { DEGREE } from '../../math/units.js';
import type { Vector } from '../../math/vector.js';
import { BUILT_IN_RIGS } from '../../model/built-in-rigs.js';
import type { RigDescription } from '../../model/tracking.js';
import { checkFaults, type Faults } from './faults.js';
import { type Motion, makeMotion } from './motion.js';
import { DEFAULT_NOISE, type MotionName } from './settings.js';
import { FIRST_CHANNEL_MODE, hangStation, makeStation, type SimulatedStation } from './stations.js';

/** A laser plane crossing a diode. */
export interface Hit {
  time: number;
  sensor: number;
  /** As it will be measured: with factory distortion and noise. */
  angle: number;
  /** From the station to the diode. */
  range: number;
}

/** Everything that decides the light. It is plain data, so that a test can change any part. */
export interface Scene {
  rig: RigDescription;
  /** All of one version. Of a version 1 pair, the first flashes first. */
  stations: SimulatedStation[];
  motion: Motion;
  seed: number;
  /** The standard deviation of each angle. */
  noise: number;
  /** How the light departs from `rig` and `stations`, which stay what the files and the broadcasts say. */
  faults?: Faults;
  /** Whether something stands between a diode and a station, which is given by its index. */
  hidden?(t: number, sensor: number, station: number): boolean;
  /** The false hits that come with a true one, as radians from it. */
  reflections?(hit: Hit & { station: number; axis: number }): number[];
}

export interface SceneOptions {
  version?: 1 | 2;
  /** One station's frame is the world. More of them hang around a room, with z up. */
  stationCount?: number;
  /** By default the VRduino in version 1, and the Lighthouse deck in version 2. */
  rig?: RigDescription;
  motion?: MotionName | Motion;
  seed?: number;
  noise?: number;
  /** False gives ideal stations, whose factory calibration is all zero. */
  distortion?: boolean;
  /** The modes of two version 1 stations. */
  pair?: 'BC' | 'BA';
  /** How far a still or waved rig is from a lone station. */
  range?: number;
  /** How far that rig leans at rest: by default 35 degrees before a lone station, and 10 in a room. */
  tilt?: number;
  faults?: Faults;
}

const MOST_NOISE = 0.01;
const TRUTH_RATE = 120;
const MOST_STATIONS = { 1: 2, 2: 16 };
const ROOM_CENTRE: Vector = [0, 0, 1];

function makeStations(options: SceneOptions, random: Random): SimulatedStation[] {
  const { version = 1, stationCount = 1, distortion = true, pair = 'BC' } = options;
  if (!Number.isInteger(stationCount) || stationCount < 1 || stationCount > MOST_STATIONS[version]) {
    throw new InputError(
      `version ${version} light cannot come from ${stationCount} stations. Ask for 1 to ${MOST_STATIONS[version]}.`,
    );
  }
  const lone = stationCount === 1;
  return Array.from({ length: stationCount }, (_, key) => {
    const mode = version === 2 ? FIRST_CHANNEL_MODE + key : 'ABC'.indexOf(lone ? 'A' : pair[key]);
    const worldFromStation = lone ? identityPose() : hangStation(key, stationCount, ROOM_CENTRE, random);
    const worldUp: Vector = lone ? [0, 1, 0] : [0, 0, 1];
    return makeStation({ key, version, mode, worldFromStation, worldUp, distortion }, random);
  });
}

export function makeScene(options: SceneOptions = {}): Scene {
  const { version = 1, motion = 'still', seed = 1, noise = DEFAULT_NOISE } = options;
  const rig = options.rig ?? BUILT_IN_RIGS[version === 1 ? 'vrduino' : 'lighthouse-deck'];
  if (!(noise >= 0 && noise <= MOST_NOISE)) {
    throw new InputError(
      `a noise of ${noise} rad would drown the light. Give radians up to ${MOST_NOISE}, such as 35e-6.`,
    );
  }
  const random = new Random(seed);
  const stations = makeStations(options, random);
  const described = { rig, stations, seed, noise, faults: options.faults };
  checkFaults(described);
  if (typeof motion === 'function') return { ...described, motion };
  const lone = stations.length === 1;
  const { range = motion === 'walk' ? 2 : 1.3, tilt = (lone ? 35 : 10) * DEGREE } = options;
  const centre: Vector = lone ? [0, 0, -range] : ROOM_CENTRE;
  const reach: Vector = lone ? [0.4 * range, 0.25 * range, 0.4 * range] : [1.1, 1.1, 0.55];
  const stage = { centre, tilt, reach, worldFromStation: stations[0].worldFromStation };
  return { ...described, motion: makeMotion(motion, stage, random) };
}

/** `worldFromRig`, often enough that straight lines between the samples are within 0.02 mm of the built-in motions. */
export function truePoses({ motion }: Scene, seconds: number): TimedPose[] {
  const times = Array.from({ length: Math.ceil(seconds * TRUTH_RATE) + 1 }, (_, i) => i / TRUTH_RATE);
  return times.map((t) => ({ t, pose: motion(t) }));
}
