// Base stations as they leave the factory, and where they hang.

import { CYCLE_TICKS } from '../../../shared/lighthouse/v1/flash-code.js';
import { turnTicks } from '../../../shared/lighthouse/v2/channels.js';
import { makePose, type Pose, rotationOf } from '../../math/pose.js';
import { conjugate, fromMatrix, fromRotationVector, multiply, rotate } from '../../math/quaternion.js';
import type { Random } from '../../math/random.js';
import { cross, subtract, unit, type Vector } from '../../math/vector.js';
import { hexOfId } from '../../model/core.js';
import type { PlaneCalibration, StationDescription } from '../../model/tracking.js';
import { roundToHalf } from './ootx.js';

export interface SimulatedStation extends Required<StationDescription> {
  /** The OOTX mode byte: 0, 1, 2 for A, B, C in version 1, and 0x80 plus the channel less one in version 2. */
  mode: number;
  /** At 48 MHz: from flash to flash in version 1, and one turn in version 2. */
  periodTicks: number;
}

export const FIRST_CHANNEL_MODE = 0x80;
const ROOM_RADIUS = 2.4;
const ROOM_HEIGHT = 2.7;

/** The ranges are those of real stations' broadcasts. */
function factoryCalibration(version: 1 | 2, axis: number, strength: number, random: Random): PlaneCalibration {
  const draw = (low: number, high: number): number => roundToHalf(strength * random.uniform(low, high)) + 0;
  if (version === 1) {
    const shape = { tilt: draw(-0.01, 0.01), curve: draw(-0.008, 0.003), gibMag: draw(-0.015, 0.015) };
    return { phase: draw(0.015, 0.062), gibPhase: draw(-3, 3), ogeePhase: 0, ogeeMag: 0, ...shape };
  }
  return {
    phase: axis === 0 ? 0 : draw(-0.007, 0.003),
    tilt: axis === 0 ? draw(-0.053, -0.047) : draw(0.043, 0.05),
    curve: draw(-0.1, 0.4),
    gibPhase: draw(0, 3),
    gibMag: draw(-0.005, 0.002),
    ogeePhase: draw(0.4, 2),
    ogeeMag: draw(-0.45, 0),
  };
}

/** High on a ring around the room, looking at `target`. A pair stands across a corner, not face to face. */
export function hangStation(index: number, count: number, target: Vector, random: Random): Pose {
  const bearing = (2 * Math.PI * index) / Math.max(count, 3) + random.uniform(-0.1, 0.1);
  const height = ROOM_HEIGHT + random.uniform(-0.15, 0.15);
  const position: Vector = [ROOM_RADIUS * Math.cos(bearing), ROOM_RADIUS * Math.sin(bearing), height];
  const back = unit(subtract(position, target));
  const right = unit(cross([0, 0, 1], back));
  const aimed = conjugate(fromMatrix([...right, ...cross(back, right), ...back]));
  return makePose(position, multiply(aimed, fromRotationVector(random.normalVector(0.04))));
}

/** The way up in the station's frame, scaled so that its largest part is +-127. */
function upBytes(worldFromStation: Pose, worldUp: Vector): Vector {
  const [x, y, z] = rotate(conjugate(rotationOf(worldFromStation)), worldUp);
  const largest = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
  return [x, y, z].map((part) => Math.round((127 * part) / largest) + 0) as Vector;
}

export interface StationPlan {
  key: number;
  version: 1 | 2;
  mode: number;
  worldFromStation: Pose;
  worldUp: Vector;
  distortion: boolean;
}

export function makeStation({ worldUp, distortion, ...plan }: StationPlan, random: Random): SimulatedStation {
  const { version, mode, worldFromStation } = plan;
  const nominal = version === 1 ? CYCLE_TICKS : turnTicks(mode - FIRST_CHANNEL_MODE);
  const strength = distortion ? 1 : 0;
  return {
    ...plan,
    id: hexOfId(1 + random.integer(2 ** 32 - 1)),
    calibration: [factoryCalibration(version, 0, strength, random), factoryCalibration(version, 1, strength, random)],
    up: upBytes(worldFromStation, worldUp),
    // Real stations measured from 3 ticks under their nominal period to 10 over.
    periodTicks: nominal + random.uniform(-3, 10),
  };
}
