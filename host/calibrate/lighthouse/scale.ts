// Angles have no length. Scaling stations, path and diodes together changes no residual, so it is done afterwards.
import { InputError, NoAnswerError } from '../../errors.js';
import { makePose, type Pose, positionOf, rotationOf } from '../../math/pose.js';
import { MILLIMETRE } from '../../math/units.js';
import { distance, scale } from '../../math/vector.js';
import { unitOfFactor } from '../../solve/verdict/mistakes.js';
import { doubtful, type Reason } from '../../solve/verdict/verdict.js';
import { showPercent } from './show.js';

/** Real decks gave lengths up to 1 % wrong. */
const USUAL_MISMATCH = 0.01;
const MOST_TAPE_SIGMAS = 2.5;
const GROSS_MISMATCH = 0.25;
/** Two files from the Crazyflie client were 1.3 and 3.3 % short. */
const OLD_BASELINE_SHARE = 0.025;

export const baselineOf = (poses: Pose[]): number =>
  poses.length < 2 ? 0 : distance(positionOf(poses[0]), positionOf(poses[1]));

export const scaledPose = (pose: Pose, factor: number): Pose =>
  makePose(scale(positionOf(pose), factor), rotationOf(pose));

/** Of any length that comes from the diode spacing, as a share. Real decks missed by 0.2 to 0.7 %. */
export const DIODE_SCALE_SIGMA = 0.005;
/** Of a length that is taped between two marks on a floor. */
export const TAPE_SIGMA = 1 * MILLIMETRE;

const mismatchOf = (name: string, taped: number, found: number): string =>
  `${name} is given as ${Number(taped.toPrecision(4))} m, but the light makes it ${found.toFixed(3)} m`;

/** Refuses a measured length that cannot be the one that the light measured. */
function checkUnit(name: string, taped: number, found: number): void {
  if (Math.abs(taped / found - 1) < GROSS_MISMATCH) return;
  const unit = unitOfFactor(taped / found);
  const remedy = unit
    ? `It would fit in ${unit.name}: give ${Number((taped * unit.metres).toPrecision(5))}, in metres.`
    : 'Give it in metres, and check the rig.';
  throw new InputError(`${mismatchOf(name, taped, found)}. ${remedy}`);
}

/** Compares a measured length with the one that was `found` from the diode spacing, whose deviation is `sigma`. */
export function checkTape(name: string, taped: number, found: number, sigma: number): Reason | undefined {
  checkUnit(name, taped, found);
  if (Math.abs(taped - found) <= Math.max(MOST_TAPE_SIGMAS * sigma, USUAL_MISMATCH * found)) return undefined;
  const apart = showPercent(Math.abs(taped / found - 1));
  return doubtful(
    'scale',
    `${mismatchOf(name, taped, found)}, ${apart} apart. Measure it again, and check the rig's size.`,
  );
}

/** The factor that puts the first two stations `baseline` apart. */
export function factorForBaseline(poses: Pose[], baseline: number): number {
  if (poses.length < 2) {
    throw new NoAnswerError(
      '--baseline is the distance between two stations, and only one was seen. Record both, or leave it out: with one ' +
        'station, `pharos calibrate frame --distance` takes the scale from two marks.',
    );
  }
  checkUnit('the baseline', baseline, baselineOf(poses));
  return baseline / baselineOf(poses);
}

/**
 * The factor that weighs an old file's baseline against the one that the diodes gave, whose deviation is `sigma`.
 * The old one's variance grows with their difference, because a station may have been moved since.
 */
export function leanToOldBaseline(found: number, sigma: number, old: number): number {
  const oldVariance = (OLD_BASELINE_SHARE * found) ** 2 + (old - found) ** 2;
  return 1 + ((old / found - 1) * sigma ** 2) / (sigma ** 2 + oldVariance);
}
