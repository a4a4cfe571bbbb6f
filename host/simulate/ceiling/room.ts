// The ceiling tracker of Azuma and Ward, and of Gottschalk and Hughes. The papers give the ceiling's size, the counts,
// the lenses and the detectors. The pattern of the LEDs, the heights and the aim of the units are ours.
import { matrixFromOmegaAlphaKappa } from '../../math/euler.js';
import { makePose, type Pose } from '../../math/pose.js';
import { fromMatrix, fromRotationVector, type Quaternion, rotate } from '../../math/quaternion.js';
import type { Random } from '../../math/random.js';
import { DEGREE, MILLIMETRE } from '../../math/units.js';
import { add, distance, subtract, type Vector } from '../../math/vector.js';
import type { PhotodiodeUnit } from '../../solve/resection/camera.js';
import type { Beacon } from '../../solve/resection/survey.js';

const PANEL = 0.6096;
const [PANELS_ACROSS, PANELS_ALONG] = [5, 6];
/** 10 by 12 feet, with z up from the floor. */
export const CEILING: Vector = [PANELS_ACROSS * PANEL, PANELS_ALONG * PANEL, 2.9];
/** The dark squares of a chessboard: 32 to a panel. */
const SQUARES = 8;
const TILTED_PANELS = 3;
const TILT = 10 * DEGREE;
const PLACEMENT_ERROR = MILLIMETRE;

export const DETECTOR_SIDE = 10 * MILLIMETRE;
const FOCAL_LENGTH = 50 * MILLIMETRE;
const BETWEEN_PRINCIPAL_POINTS = 8 * MILLIMETRE;
const UNIT_LEAN = 35 * DEGREE;
const HELMET_RADIUS = 0.12;
const HEAD_HEIGHT = 1.6;

/** Azuma and Ward's section 6.1. */
export const turnOf = (omega: number, alpha: number, kappa: number): Quaternion =>
  fromMatrix(matrixFromOmegaAlphaKappa([omega, alpha, kappa]));

/** The LEDs as drawn, and as built: each a little out of place, and three panels hanging by one edge. */
export function makeCeiling(random: Random): { drawn: Beacon[]; built: Beacon[] } {
  const tilted = new Set<number>();
  while (tilted.size < TILTED_PANELS) tilted.add(random.integer(PANELS_ACROSS * PANELS_ALONG));
  const [drawn, built]: Beacon[][] = [[], []];
  for (let panel = 0; panel < PANELS_ACROSS * PANELS_ALONG; panel++) {
    const corner: Vector = [(panel % PANELS_ACROSS) * PANEL, Math.floor(panel / PANELS_ACROSS) * PANEL, CEILING[2]];
    const hinge: Vector = random.integer(2) === 0 ? [-TILT, 0, 0] : [0, TILT, 0];
    const turn = fromRotationVector(tilted.has(panel) ? hinge : [0, 0, 0]);
    for (const place of panelPattern()) {
      const name = String(drawn.length);
      drawn.push({ name, position: add(corner, place) });
      built.push({ name, position: add(add(corner, rotate(turn, place)), random.normalVector(PLACEMENT_ERROR)) });
    }
  }
  return { drawn, built };
}

/** The nearest to the middle of each corner panel. */
export function cornerBeacons(beacons: readonly Beacon[]): Beacon[] {
  const middles = [PANEL / 2, CEILING[0] - PANEL / 2].flatMap((x) =>
    [PANEL / 2, CEILING[1] - PANEL / 2].map((y): Vector => [x, y, CEILING[2]]),
  );
  return middles.map((middle) =>
    beacons.reduce((best, one) => (distance(one.position, middle) < distance(best.position, middle) ? one : best)),
  );
}

function* panelPattern(): Generator<Vector> {
  for (let row = 0; row < SQUARES; row++) {
    for (let column = row % 2; column < SQUARES; column += 2) {
      yield [((column + 0.5) * PANEL) / SQUARES, ((row + 0.5) * PANEL) / SQUARES, 0];
    }
  }
}

/** Four units that lean outwards from the head's z axis. */
export function makeUnits(): PhotodiodeUnit[] {
  return [0, 1, 2, 3].map((index) => {
    const heading = (45 + 90 * index) * DEGREE;
    const orientation = turnOf(0, UNIT_LEAN, heading);
    const rearPrincipalPoint: Vector = [HELMET_RADIUS * Math.cos(heading), HELMET_RADIUS * Math.sin(heading), 0.1];
    return {
      name: String(index),
      detectorCentre: subtract(rearPrincipalPoint, rotate(orientation, [0, 0, FOCAL_LENGTH])),
      orientation,
      rearPrincipalPoint,
      frontPrincipalPoint: add(rearPrincipalPoint, rotate(orientation, [0, 0, BETWEEN_PRINCIPAL_POINTS])),
    };
  });
}

/** World from head, for someone who wanders under the whole ceiling, bobbing, nodding and turning round. */
export function makeWalk(random: Random): (t: number) => Pose {
  const wave = (amplitude: number, period: number): ((t: number) => number) => {
    const [rate, phase] = [(random.uniform(0.8, 1.25) * 2 * Math.PI) / period, random.uniform(0, 2 * Math.PI)];
    return (t) => amplitude * Math.sin(rate * t + phase);
  };
  const [x, y, z] = [wave(0.42 * CEILING[0], 13), wave(0.43 * CEILING[1], 21), wave(0.2, 8)];
  const [omega, alpha, kappa] = [wave(25 * DEGREE, 5), wave(20 * DEGREE, 3), wave(90 * DEGREE, 7)];
  return (t) =>
    makePose(
      [CEILING[0] / 2 + x(t), CEILING[1] / 2 + y(t), HEAD_HEIGHT + z(t)],
      turnOf(omega(t), alpha(t), kappa(t) + t / 3),
    );
}
