// The pivot calibration. While a rig turns about a fixed tip, each of its poses (p, R) keeps p + R tip = pivot.
import { evenlyChosen } from '../../math/evenly-chosen.js';
import { identityPose, makePose, type Pose, rotationOf, type TimedPose, transformPoint } from '../../math/pose.js';
import { angleBetween, toMatrix } from '../../math/quaternion.js';
import { median } from '../../math/statistics.js';
import { DEGREE, MILLIMETRE } from '../../math/units.js';
import { subtract, vectorOf } from '../../math/vector.js';
import type { RigDescription } from '../../model/tracking.js';
import { Block } from '../../solve/least-squares/blocks.js';
import { cauchy } from '../../solve/least-squares/loss.js';
import { type Observations, residualLengths, withNumericDerivatives } from '../../solve/least-squares/problem.js';
import { solve } from '../../solve/least-squares/solve.js';
import { Uncertainty } from '../../solve/least-squares/uncertainty.js';
import { eigenpairs } from '../../solve/symmetric-eigen.js';
import { checkParts, fitsWithoutParts, jackknife, stretchOf } from '../../solve/verdict/parts.js';
import { checkNoise } from '../../solve/verdict/residuals.js';
import {
  conclude,
  doubtsOf,
  FailedVerdictError,
  failed,
  type Judged,
  leftOut,
  type Reason,
} from '../../solve/verdict/verdict.js';
import { adjust } from '../lighthouse/adjustment.js';
import { checkFit } from '../lighthouse/fit-quality.js';
import { DIODE_SCALE_SIGMA } from '../lighthouse/scale.js';
import { showAngle, showLength } from '../lighthouse/show.js';
import type { CalibrationOptions, Walk } from '../lighthouse/walk.js';
import { DIODE_TOLERANCE } from '../stations/geometry.js';

export interface BodySummary extends Judged {
  /** Rig from body. Its rotation is the old one's, which a pivot cannot tell. */
  body: Pose;
  /** The root mean square error to expect of its position. */
  sigma: number;
  /** The median distance of the tip from the pivot. */
  wander: number;
  poses: number;
  warnings: string[];
}

export interface BodyCalibration {
  rig: RigDescription;
  summary: BodySummary;
  /** The tip's distance from the pivot at each time. */
  residuals: { t: number; distance: number }[];
}

/** A pose is kept once the rig has turned this far, so that a rest counts once. */
const TURN_APART = 0.5 * DEGREE;
const MOST_POSES = 1000;
const FEWEST_POSES = 30;
/** Far above the noise of an orientation, which would otherwise pull the tip towards the diodes. */
const LEAST_SWING = 5 * DEGREE;
const ROUNDS = 6;
const PARTS = 5;
const WANDER = { notable: 6 * MILLIMETRE, worst: 25 * MILLIMETRE };
const TOLERABLE_SIGMA = 3 * MILLIMETRE;
const SWING_REMEDY = 'Hold the tip in a dent, and lean the tool by 30 degrees to every side for 15 s.';

function usablePoses(poses: TimedPose[]): TimedPose[] {
  const kept: TimedPose[] = [];
  for (const timed of poses) {
    const last = kept.at(-1);
    if (!last || angleBetween(rotationOf(last.pose), rotationOf(timed.pose)) > TURN_APART) kept.push(timed);
  }
  return evenlyChosen(kept, MOST_POSES);
}

/** How far the rig's steadiest direction d swings: its variance is 1 - |M d|^2, where M is the mean rotation matrix. */
function leastSwing(poses: TimedPose[]): number {
  const matrices = poses.map(({ pose }) => toMatrix(rotationOf(pose)));
  const m = Array.from({ length: 9 }, (_, i) => matrices.reduce((sum, matrix) => sum + matrix[i], 0) / poses.length);
  const square = m.map((_, i) =>
    [0, 3, 6].reduce((sum, row) => sum + m[row + Math.floor(i / 3)] * m[row + (i % 3)], 0),
  );
  return Math.sqrt(Math.max(1 - eigenpairs(square)[0].value, 0));
}

/** `ofLight` are the reasons that the poses came with. */
export function fitPivot(all: TimedPose[], rig: RigDescription, ofLight: Reason[] = []): BodyCalibration {
  const poses = usablePoses(all);
  const swing = poses.length < FEWEST_POSES ? 0 : leastSwing(poses);
  if (swing < LEAST_SWING) {
    const found = `one axis of the rig swung by only ${showAngle(swing)}, so the tip's place along it is open.`;
    throw new FailedVerdictError([failed('motion', `${found} ${SWING_REMEDY}`)]);
  }
  const [tip, pivot] = [new Block([0, 0, 0]), new Block([0, 0, 0])];
  const misses: Observations = withNumericDerivatives({
    count: poses.length,
    size: 3,
    blocksOf: () => [tip, pivot],
    evaluate: (index, residual) =>
      residual.set(subtract(transformPoint(poses[index].pose, vectorOf(tip.values)), vectorOf(pivot.values))),
  });
  const problem = { observations: [misses] };
  // The loss narrows on the pivot, and lets go of the way there and back.
  for (let round = 0; round < ROUNDS; round++) {
    solve(problem, { tolerance: 1e-6 });
    misses.loss = cauchy(Math.max(median(residualLengths(misses)), 0.1 * MILLIMETRE));
  }
  const distances = residualLengths(misses);
  const wander = median(distances);
  const formal = Math.hypot(...new Uncertainty(problem).sigmas(tip));
  const parts = { count: PARTS, partOf: (_: Observations, index: number) => stretchOf(index, poses.length, PARTS) };
  const spread = Math.hypot(...jackknife(fitsWithoutParts(problem, parts, () => tip.values.slice())));
  const judged = conclude([
    ...ofLight,
    checkNoise({
      what: "the tip's usual distance from the pivot",
      found: wander,
      expected: WANDER.notable,
      hopeless: WANDER.worst,
      show: showLength,
      remedy: 'Keep the tip from sliding, record little but the pivot, and stay where two stations see the rig.',
    }),
    checkParts({
      what: "apart from the room's scale, the tip",
      formal,
      spread,
      tolerable: TOLERABLE_SIGMA,
      show: showLength,
      remedy: SWING_REMEDY,
    }),
    leftOut('the rolling of a blunt tip'),
  ]);
  const body = makePose(vectorOf(tip.values), rotationOf(rig.body ?? identityPose()));
  return {
    rig: { ...rig, body },
    summary: {
      ...judged,
      body,
      sigma: Math.hypot(Math.max(formal, spread), DIODE_SCALE_SIGMA * Math.hypot(...tip.values)),
      wander,
      poses: poses.length,
      warnings: doubtsOf(judged),
    },
    residuals: poses.map(({ t }, i) => ({ t, distance: distances[i] })),
  };
}

/**
 * The poses come from the adjustment, not from the tracker. A filter overshoots a swing, in orientation more than in
 * position, and that shortens the tool: by 0.5 % even at one swing in 5 s.
 */
export function calibrateBody(
  walk: Walk,
  { onProgress }: Pick<CalibrationOptions, 'onProgress'> = {},
): BodyCalibration {
  const fit = adjust(walk, { tolerance: DIODE_TOLERANCE, fewestStations: 2, keepPlaces: true, onProgress });
  const poses = fit.model.frames.map(({ moment, block }) => ({ t: moment.time, pose: block.pose }));
  return fitPivot(poses, walk.rig, checkFit(walk, fit));
}
