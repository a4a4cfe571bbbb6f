// Angles have no length. Scaling stations, path and diodes together changes no residual, so it is done afterwards.
import { InputError, NoAnswerError } from '../../errors.js';
import { makePose, type Pose, positionOf, rotationOf } from '../../math/pose.js';
import { distance, scale } from '../../math/vector.js';

/** Real decks gave lengths up to 1 % wrong. */
const NOTABLE_MISMATCH = 0.025;
const GROSS_MISMATCH = 0.25;
/** Two files from the Crazyflie client were 1.3 and 3.3 % short. */
const OLD_BASELINE_SHARE = 0.025;

export const baselineOf = (poses: Pose[]): number =>
  poses.length < 2 ? 0 : distance(positionOf(poses[0]), positionOf(poses[1]));

export const scaledPose = (pose: Pose, factor: number): Pose =>
  makePose(scale(positionOf(pose), factor), rotationOf(pose));

/** The factor that puts the first two stations `baseline` apart. Adds to `warnings` when the rig's size disagrees. */
export function scaleToBaseline(poses: Pose[], baseline: number, warnings: string[]): number {
  if (poses.length < 2) {
    throw new NoAnswerError(
      'a baseline lies between two stations, and only one was seen. Record both, or leave it out.',
    );
  }
  const factor = baseline / baselineOf(poses);
  const mismatch = `the baseline is given as ${Number(baseline.toPrecision(4))} m, but the diode spacing makes it ${baselineOf(poses).toFixed(3)} m`;
  if (!(Math.abs(factor - 1) < GROSS_MISMATCH))
    throw new InputError(`${mismatch}. Give it in metres, and check the rig.`);
  if (Math.abs(factor - 1) > NOTABLE_MISMATCH) warnings.push(`${mismatch}. Check both.`);
  return factor;
}

/**
 * The factor that weighs an old file's baseline against the one that the diodes gave, whose deviation is `sigma`.
 * The old one's variance grows with their difference, because a station may have been moved since.
 */
export function leanToOldBaseline(found: number, sigma: number, old: number): number {
  const oldVariance = (OLD_BASELINE_SHARE * found) ** 2 + (old - found) ** 2;
  return 1 + ((old / found - 1) * sigma ** 2) / (sigma ** 2 + oldVariance);
}
