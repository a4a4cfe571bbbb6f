// Sightings by Azuma and Ward's equations 1 to 3, written apart from the solvers' camera model so that each checks the other.

import { InputError } from '../../errors.js';
import { invert, type Pose, positionOf, rotationOf, transformPoint } from '../../math/pose.js';
import { conjugate, multiply, rotate, toRotationVector } from '../../math/quaternion.js';
import { Random } from '../../math/random.js';
import { add, scale, subtract, type Vector } from '../../math/vector.js';
import type { PhotodiodeUnit } from '../../solve/resection/camera.js';
import type { Beacon, Sightings } from '../../solve/resection/survey.js';
import { cornerBeacons, DETECTOR_SIDE, makeCeiling, makeUnits, makeWalk } from './room.js';
import { CEILING_DEFAULTS } from './settings.js';

/** 25,000 observations took the paper's authors 45 minutes. Each has 12 to 20 LEDs, at up to a millisecond each. */
const OBSERVATION_INTERVAL = (45 * 60) / 25_000;
const [FEWEST_SIGHTINGS, MOST_SIGHTINGS] = [12, 20];
const SIGHTING_INTERVAL = 1e-3;
const MOST_OBSERVATIONS = 1_000_000;
/** The squared cosine of 10 degrees: a cone that holds a unit's square field. */
const FIELD_CONE = 0.97;

export interface CeilingOptions {
  seed?: number;
  /** Frames, each of 12 to 20 sightings. */
  observations?: number;
  /** The standard deviation of u and of v, in metres on the detector. */
  noise?: number;
  /** The share of sightings that are outliers, and land anywhere on the detector. */
  wild?: number;
  /** Lights the LEDs one after another while the head moves, and gives each sighting its time. */
  timed?: boolean;
}

export interface TruePose {
  frame: string;
  t: number;
  pose: Pose;
  velocity: Vector;
  angularVelocity: Vector;
}

export interface CeilingSimulation {
  units: PhotodiodeUnit[];
  /** As drawn: the start for a calibration. */
  beacons: Beacon[];
  /** The true positions of four beacons towards the corners, as a survey would give them. */
  anchors: Beacon[];
  sightings: Sightings;
  truth: { beacons: Beacon[]; poses: TruePose[] };
}

interface Pairing {
  unit: PhotodiodeUnit;
  beacon: Beacon;
}

export function simulateCeiling(options: CeilingOptions = {}): CeilingSimulation {
  const { seed = 1, observations = CEILING_DEFAULTS.observations, noise = CEILING_DEFAULTS.noise, wild = 0 } = options;
  if (!(observations <= MOST_OBSERVATIONS && wild <= 1)) {
    throw new InputError(`ask for at most ${MOST_OBSERVATIONS} observations, and a share of outliers of at most 1.`);
  }
  const random = new Random(seed);
  const { drawn, built } = makeCeiling(random);
  const [units, walk] = [makeUnits(), makeWalk(random)];
  const [frame, camera, beacon]: string[][] = [[], [], []];
  const [u, v, times]: number[][] = [[], [], []];
  const poses: TruePose[] = [];
  const read = (exact: number, isOutlier: boolean): number =>
    isOutlier ? random.uniform(-DETECTOR_SIDE / 2, DETECTOR_SIDE / 2) : exact + random.normal(noise);
  for (let step = 1; poses.length < observations; step++) {
    const truth = truePose(walk, step * OBSERVATION_INTERVAL, String(poses.length));
    // In random order, so that the units take turns.
    const lit = random.sample(inView(truth.pose, units, built), MOST_SIGHTINGS);
    if (lit.length < FEWEST_SIGHTINGS) continue;
    poses.push(truth);
    lit.forEach((pairing, order) => {
      const time = truth.t + (order - (lit.length - 1) / 2) * SIGHTING_INTERVAL;
      const [x, y] = imageOf(pairing, invert(options.timed ? walk(time) : truth.pose));
      const isOutlier = random.uniform() < wild;
      frame.push(truth.frame);
      camera.push(pairing.unit.name);
      beacon.push(pairing.beacon.name);
      u.push(read(x, isOutlier));
      v.push(read(y, isOutlier));
      if (options.timed) times.push(time);
    });
  }
  const sightings = { frame, camera, beacon, u, v, t: options.timed ? times : undefined };
  return { units, beacons: drawn, anchors: cornerBeacons(built), sightings, truth: { beacons: built, poses } };
}

function truePose(walk: (t: number) => Pose, t: number, frame: string): TruePose {
  const [before, after] = [walk(t - SIGHTING_INTERVAL / 2), walk(t + SIGHTING_INTERVAL / 2)];
  const shift = subtract(positionOf(after), positionOf(before));
  const turn = toRotationVector(multiply(rotationOf(after), conjugate(rotationOf(before))));
  const [velocity, angularVelocity] = [shift, turn].map((change) => scale(change, 1 / SIGHTING_INTERVAL));
  return { frame, t, pose: walk(t), velocity, angularVelocity };
}

/** Where the ray that leaves the rear principal point, parallel to the one into the front point, meets the detector. */
function imageOf({ unit, beacon }: Pairing, headFromWorld: Pose): Vector {
  const unitFromHead = conjugate(unit.orientation);
  const ray = rotate(unitFromHead, subtract(unit.frontPrincipalPoint, transformPoint(headFromWorld, beacon.position)));
  const rear = rotate(unitFromHead, subtract(unit.rearPrincipalPoint, unit.detectorCentre));
  return add(rear, ray, -rear[2] / ray[2]);
}

function inView(worldFromHead: Pose, units: PhotodiodeUnit[], beacons: Beacon[]): Pairing[] {
  const headFromWorld = invert(worldFromHead);
  return units.flatMap((unit) => {
    const lens = transformPoint(worldFromHead, unit.frontPrincipalPoint);
    const axis = rotate(multiply(rotationOf(worldFromHead), unit.orientation), [0, 0, 1]);
    const near = beacons.filter(({ position }) => {
      const x = position[0] - lens[0];
      const y = position[1] - lens[1];
      const z = position[2] - lens[2];
      const ahead = x * axis[0] + y * axis[1] + z * axis[2];
      return ahead > 0 && ahead * ahead > FIELD_CONE * (x * x + y * y + z * z);
    });
    return near
      .map((beacon) => ({ unit, beacon }))
      .filter((pairing) => imageOf(pairing, headFromWorld).every((part) => Math.abs(part) < DETECTOR_SIDE / 2));
  });
}
