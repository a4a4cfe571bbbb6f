// Moves a stations file into the frame that marks on the floor define: the first is the origin, the second lies along
// x, and all lie in the plane z = 0.
import { angleBetweenDirections } from '../../math/directions.js';
import { compose, makePose, type Pose, transformPoint } from '../../math/pose.js';
import { fromMatrix, rotate } from '../../math/quaternion.js';
import { DEGREE } from '../../math/units.js';
import { add, cross, dot, norm, scale, subtract, unit, type Vector } from '../../math/vector.js';
import type { RigDescription, StationDescription } from '../../model/tracking.js';
import {
  conclude,
  doubtful,
  doubtsOf,
  failed,
  good,
  type Judged,
  leftOut,
  type Reason,
} from '../../solve/verdict/verdict.js';
import { scaledPose } from '../lighthouse/scale.js';
import { showAngle, showLength } from '../lighthouse/show.js';
import { TILT_SIGMA } from '../stations/world-frame.js';
import { checkFloor, fitFloor } from './floor.js';
import type { Marks } from './marks.js';
import { LEAST_REST_SECONDS, type Mark } from './rests.js';
import { type KnownDistance, tapedScale } from './taped-scale.js';

export interface FrameOptions {
  /** They set the scale. */
  distances?: readonly KnownDistance[];
  /** How far above the floor the tracked point is when the rig rests. 0 if left out. */
  height?: number;
}

export interface FrameSummary extends Judged {
  /** In the new frame. */
  marks: Mark[];
  /** Applies after `scale`. */
  newFromOld: Pose;
  scale: number;
  /** Root mean square errors to expect. That of the scale is a share, and is there only with a distance. */
  sigmaOrigin: number;
  sigmaRotation: number;
  sigmaScale?: number;
  /** What set the z axis. */
  upFrom: 'marks' | Marks['upFrom'];
  warnings: string[];
}

export interface FrameCalibration {
  stations: StationDescription[];
  /** Scaled like the room. One station takes its ranges from the rig's size, so it needs this one. */
  rig: RigDescription;
  summary: FrameSummary;
}

const Z: Vector = [0, 0, 1];
const SHORTEST_X = 0.1;
const TOLERABLE_ROTATION = 1 * DEGREE;

function checkPoses(marks: Mark[]): Reason[] {
  const flagged = (flag: Mark['flags'][number]): string =>
    marks.flatMap(({ flags }, i) => (flags.includes(flag) ? [i + 1] : [])).join(', ');
  const [conflict, uncalibrated] = [flagged('conflict'), flagged('uncalibrated')];
  const moving = marks.flatMap(({ start, end }, i) => (end - start < LEAST_REST_SECONDS ? [i + 1] : [])).join(', ');
  const reasons: Reason[] = [];
  if (moving)
    reasons.push(
      doubtful('poses', `the rig was not at rest at mark ${moving}, which therefore comes from a single instant.`),
    );
  if (conflict)
    reasons.push(
      failed('poses', `the stations disagree about mark ${conflict}. Run \`pharos calibrate stations\` again.`),
    );
  if (uncalibrated)
    reasons.push(
      doubtful(
        'poses',
        `mark ${uncalibrated} was tracked with no factory calibration, which can cost centimetres. Record for 20 s or more.`,
      ),
    );
  return reasons;
}

/** Fewer than three marks leave the way up as it was, unless the stations' tilt readings plainly contradict it. */
function chooseUp(found: Marks): { up: Vector; upFrom: FrameSummary['upFrom']; sigma: number; reason: Reason } {
  if (found.marks.length >= 3) {
    const floor = fitFloor(found.marks, found.up);
    return { up: floor.normal, upFrom: 'marks', sigma: floor.sigma, reason: checkFloor(floor, found) };
  }
  const { up, upFrom } =
    angleBetweenDirections(found.up, Z) < 2 * TILT_SIGMA ? ({ up: Z, upFrom: 'file' } as const) : found;
  const source = {
    file: 'as in the old frame',
    tilt: "by the stations' tilt readings",
    station: "the station's own y",
  };
  const message = `a floor takes three marks, and there ${found.marks.length === 1 ? 'is one' : 'are two'}, so z is ${source[upFrom]}. Add rests on the floor.`;
  return { up, upFrom, sigma: TILT_SIGMA, reason: doubtful('floor', message) };
}

/** Without a second mark, x stays as near to the old one as the way up allows. */
function chooseX([origin, along]: Mark[], up: Vector): { x: Vector; sigma: number; reason?: Reason } {
  const way: Vector = along ? subtract(along.position, origin.position) : [1, 0, 0];
  const level = add(way, up, -dot(way, up));
  const sigma = along ? Math.hypot(origin.sigma, along.sigma) / Math.sqrt(3) / norm(level) : 0;
  const tooNear = `the second mark is ${showLength(norm(level))} from the origin, too near to give a direction. Put it a metre or more along x.`;
  return { x: unit(level), sigma, reason: norm(level) > SHORTEST_X ? undefined : failed('axis', tooNear) };
}

function checkAxes(sigmaOrigin: number, sigmaRotation: number): Reason {
  const found = `the origin is uncertain by ${showLength(sigmaOrigin)} and the axes by ${showAngle(sigmaRotation)}.`;
  return sigmaRotation <= TOLERABLE_ROTATION
    ? good('axes', found)
    : doubtful('axes', `${found} Put the marks farther apart, where two stations see them.`);
}

export function calibrateFrame(found: Marks, { distances = [], height = 0 }: FrameOptions = {}): FrameCalibration {
  const { marks, rig } = found;
  const taped = distances.length > 0 ? tapedScale(marks, distances) : undefined;
  const factor = taped?.factor ?? 1;
  const vertical = chooseUp(found);
  const ahead = chooseX(marks, vertical.up);
  const [sigmaOrigin, sigmaRotation] = [marks[0].sigma, Math.hypot(vertical.sigma, ahead.sigma)];
  const judged = conclude([
    ...checkPoses(marks),
    ...found.unplaced.map(({ id }) =>
      doubtful(
        'links',
        `station ${id} is in the light but has no place, so it stays unused. Run \`pharos calibrate stations\` first, and give its file as --stations.`,
      ),
    ),
    ahead.reason ?? vertical.reason,
    vertical.upFrom === 'marks' && checkAxes(sigmaOrigin, sigmaRotation),
    ...(taped?.reasons ?? []),
    leftOut('how exactly the rig was put on the marks'),
  ]);

  const rotation = fromMatrix([...ahead.x, ...cross(vertical.up, ahead.x), ...vertical.up]);
  const newFromOld = makePose(add([0, 0, height], rotate(rotation, marks[0].position), -factor), rotation);
  const moved = (station: StationDescription): StationDescription =>
    station.worldFromStation
      ? { ...station, worldFromStation: compose(newFromOld, scaledPose(station.worldFromStation, factor)) }
      : station;
  return {
    stations: found.stations.map(moved),
    rig: { ...rig, sensors: rig.sensors.map((sensor) => ({ ...sensor, position: scale(sensor.position, factor) })) },
    summary: {
      ...judged,
      marks: marks.map((mark) => ({ ...mark, position: transformPoint(newFromOld, scale(mark.position, factor)) })),
      newFromOld,
      scale: factor,
      sigmaOrigin,
      sigmaRotation,
      sigmaScale: taped?.sigma,
      upFrom: vertical.upFrom,
      warnings: doubtsOf(judged),
    },
  };
}
