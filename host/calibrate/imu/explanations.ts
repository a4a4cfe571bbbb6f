// Why there is no alignment, and what speaks against one that there is.

import { angleBetween, fromRotationVector, multiply } from '../../math/quaternion.js';
import { rms } from '../../math/statistics.js';
import { DEGREE } from '../../math/units.js';
import { scale } from '../../math/vector.js';
import type { Alignment } from '../../model/imu.js';
import { unitOfFactor } from '../../solve/verdict/mistakes.js';
import { checkParts } from '../../solve/verdict/parts.js';
import { checkNoise } from '../../solve/verdict/residuals.js';
import { doubtful, good, type Reason } from '../../solve/verdict/verdict.js';
import type { Recording } from './recording.js';
import type { Obstacle } from './rotation-follower.js';

const SUSPECT_SCALE_ERROR = 0.2;
/** Of the motion. */
const SUSPECT_ERROR_SHARE = 0.35;
/** Datasheets allow a gyro about this much. */
const USUAL_GYRO_ERROR = 0.03;
const TOLERABLE_SIGMA = 3 * DEGREE;
/** Only so many of the last estimates are compared: a minute of motion. */
const MOST_COMPARED = 120;

const CAUSES: Record<Obstacle, string> = {
  rest: 'the device rests, or moves too briefly. Wave it about for ten seconds, along at least two directions',
  'one-line':
    'the motion runs along one line, or is too small for its noise. Wave the device further, along two directions',
  'one-plane': 'the motion is too flat for RLS. Move the device along all three directions, or use --method wahba',
  mismatch:
    'the two streams do not show the same motion. Check that the device moves, that the gyro is in rad/s, that a quaternion is world from body, and that a moving camera has --head',
  mirrored: 'one path is the mirror image of the other. Negate one axis of the left-handed stream',
};

const NO_OVERLAP =
  'the streams share less than a few seconds without a dropout, and no motion that would match their clocks. Record them together for ten seconds or more, with times in seconds';

/** `counts` has the number of samples that met each obstacle. Any motion says more than the rest around it. */
export function explain(counts: ReadonlyMap<Obstacle, number>): string {
  const [worst] = [...counts].filter(([obstacle]) => obstacle !== 'rest').sort((a, b) => b[1] - a[1]);
  return `the alignment is not observable: ${counts.size === 0 ? NO_OVERLAP : CAUSES[worst?.[0] ?? 'rest']}.`;
}

/**
 * Estimates that lie one memory apart rest on different parts of the data. Once the drift is taken off, their
 * difference holds the error of each.
 */
export function spreadOverTime(history: readonly Alignment[], memorySeconds: number): number {
  const recent = history.slice(-MOST_COMPARED);
  const apart = Math.min(memorySeconds, (recent[recent.length - 1].t - recent[0].t) / 2);
  const differences = recent.flatMap((earlier) => {
    const later = recent.find(({ t }) => t >= earlier.t + apart);
    // A rest lies between them otherwise, and no drift is followed during one.
    if (!later || later.t > earlier.t + 2 * apart + 1) return [];
    const drift = fromRotationVector(scale(later.driftRate, later.t - earlier.t));
    return angleBetween(multiply(drift, earlier.opticalFromImu), later.opticalFromImu);
  });
  return rms(differences) || 0;
}

export function checkSigma(formal: number, spread: number): Reason {
  const show = (angle: number): string => `${(angle / DEGREE).toFixed(2)} degrees`;
  const remedy = 'Move the device faster and further, along all three directions.';
  return checkParts({ what: 'the rotation', formal, spread, tolerable: TOLERABLE_SIGMA, show, remedy });
}

export function checkGyroScale(gyroScale: number): Reason {
  const error = 1 / gyroScale - 1;
  const found = `the gyro reads ${(100 * Math.abs(error)).toFixed(1)} % too ${error > 0 ? 'much' : 'little'}, which was corrected for`;
  if (Math.abs(error) <= USUAL_GYRO_ERROR) return good('gyro-scale', `${found}.`);
  return doubtful(
    'gyro-scale',
    `${found}. That is more than a gyro should err: check the factor that turns its counts into rad/s, and its times.`,
  );
}

function checkScale(factor: number): Reason | false {
  const unit = unitOfFactor(factor);
  const fitting = unit ? ` That fits positions in ${unit.name}.` : '';
  const found = `the optical motion is ${Number(factor.toPrecision(3))} times the inertial one.${fitting}`;
  return (
    Math.abs(factor - 1) > SUSPECT_SCALE_ERROR &&
    doubtful('scale', `${found} Check for mm in place of m, and g in place of m/s^2.`)
  );
}

export function checkAlignment(alignment: Alignment, { imu }: Recording, obstacle?: Obstacle): (Reason | false)[] {
  const { t, fitError, motion } = alignment;
  return [
    checkScale(alignment.scale),
    checkNoise({
      what: 'the fit error',
      found: fitError / motion,
      expected: SUSPECT_ERROR_SHARE,
      show: (share) => `${Math.round(100 * share)} % of the motion`,
      remedy: "Move faster and further, and give a moving camera's --head.",
    }),
    imu.silences > 0 &&
      doubtful(
        'silence',
        `the IMU falls silent ${imu.silences} times. The estimate needs a few seconds to recover from each.`,
      ),
    obstacle !== undefined &&
      obstacle !== 'rest' &&
      doubtful('pattern', `the estimate dates from ${t.toFixed(1)} s. After that, ${CAUSES[obstacle]}.`),
  ];
}
