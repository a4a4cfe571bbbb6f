// Smooth motions, as sums of sines with seeded phases: defined at every instant, and without end.

import { turnBetween } from '../../math/directions.js';
import { makePose, type Pose, positionOf, transformPoint } from '../../math/pose.js';
import { fromRotationVector, multiply, type Quaternion } from '../../math/quaternion.js';
import type { Random } from '../../math/random.js';
import { DEGREE } from '../../math/units.js';
import { add, scale, subtract, unit, type Vector } from '../../math/vector.js';
import type { MotionName } from './settings.js';

/** `worldFromRig` at a time in seconds. */
export type Motion = (t: number) => Pose;

/** Where a motion plays. The rig's diodes face about +z of the world. */
export interface Stage {
  centre: Vector;
  /** How far the rig leans at rest. */
  tilt: number;
  /** How far a walk strays from the centre along each axis. */
  reach: Vector;
  /** The station that the random motion keeps facing. */
  worldFromStation: Pose;
}

const WAVE_SPEED = 0.7;
const WAVE_TURN_RATE = 100 * DEGREE;
const NEAREST = 0.5;
const FARTHEST = 4;

type Signal = (t: number) => number;

/** Stays within +-amplitude. */
function wander(random: Random, amplitude: number, ...hertz: number[]): Signal {
  const phases = hertz.map(() => random.uniform(0, 2 * Math.PI));
  return (t) => {
    let sum = 0;
    for (let i = 0; i < hertz.length; i++) sum += Math.sin(2 * Math.PI * hertz[i] * t + phases[i]);
    return (amplitude * sum) / hertz.length;
  };
}

/** One sine an axis, whose rates of change together reach `peakRate` and never pass it. */
function swing(random: Random, peakRate: number, shares: Vector, hertz: Vector): (t: number) => Vector {
  const rates = scale(unit(shares), peakRate);
  const [x, y, z] = hertz.map((rate, axis) => wander(random, rates[axis] / (2 * Math.PI * rate), rate));
  return (t) => [x(t), y(t), z(t)];
}

const leaning = (tilt: number): Quaternion => fromRotationVector([0.6 * tilt, 0.8 * tilt, 0]);

function still({ centre, tilt }: Stage): Motion {
  return () => makePose(centre, leaning(tilt));
}

function waved({ centre, tilt }: Stage, random: Random): Motion {
  const shift = swing(random, WAVE_SPEED, [3, 2, 2], [0.41, 0.53, 0.31]);
  const turn = swing(random, WAVE_TURN_RATE, [1, 1, 1.4], [0.61, 0.47, 0.37]);
  const rest = leaning(tilt);
  return (t) => makePose(add(centre, shift(t)), multiply(rest, fromRotationVector(turn(t))));
}

/** A lean of up to `most` about each of x and y, after any spin about z. */
function tumble(random: Random, most: number): (t: number) => Quaternion {
  const aboutX = wander(random, most, 0.083, 0.29);
  const aboutY = wander(random, most, 0.107, 0.23);
  const spin = wander(random, 1.5 * Math.PI, 0.019, 0.047);
  return (t) => multiply(fromRotationVector([aboutX(t), aboutY(t), 0]), fromRotationVector([0, 0, spin(t)]));
}

function roaming({ worldFromStation }: Stage, random: Random): Motion {
  const range = wander(random, (FARTHEST - NEAREST) / 2, 0.043);
  const across = wander(random, 0.6, 0.029, 0.071);
  const upwards = wander(random, 0.4, 0.037, 0.089);
  const attitude = tumble(random, 45 * DEGREE);
  return (t) => {
    const inStation = scale(unit([across(t), upwards(t), -1]), (FARTHEST + NEAREST) / 2 + range(t));
    const position = transformPoint(worldFromStation, inStation);
    const facing = turnBetween([0, 0, 1], subtract(positionOf(worldFromStation), position));
    return makePose(position, multiply(facing, attitude(t)));
  };
}

function walk({ centre, reach }: Stage, random: Random): Motion {
  const x = wander(random, reach[0], 0.053, 0.127);
  const y = wander(random, reach[1], 0.067, 0.109);
  const z = wander(random, reach[2], 0.091, 0.173);
  const steps = swing(random, 0.12, [1, 1, 2], [0.9, 0.95, 1.8]);
  const attitude = tumble(random, 25 * DEGREE);
  return (t) => makePose(add(add(centre, [x(t), y(t), z(t)]), steps(t)), attitude(t));
}

export function makeMotion(name: MotionName, stage: Stage, random: Random): Motion {
  return { still, waved, random: roaming, walk }[name](stage, random);
}
