// Why there is no alignment, and what speaks against one that there is.

import type { Alignment } from '../../model/imu.js';
import type { Recording } from './recording.js';
import type { Obstacle } from './rotation-follower.js';

const SUSPECT_SCALE_ERROR = 0.2;
/** Of the motion. */
const SUSPECT_ERROR_SHARE = 0.35;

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

export function doubtsAbout(alignment: Alignment, { imu }: Recording, obstacle?: Obstacle): string[] {
  const { t, scale, fitError, motion } = alignment;
  return [
    Math.abs(scale - 1) > SUSPECT_SCALE_ERROR &&
      `the optical motion is ${Number(scale.toPrecision(3))} times the inertial one. Check for mm in place of m, and g in place of m/s^2.`,
    fitError > SUSPECT_ERROR_SHARE * motion &&
      `the fit error is ${Math.round((100 * fitError) / motion)} % of the motion, so the result is rough. Move faster and further, and give a moving camera's --head.`,
    imu.silences > 0 &&
      `the IMU falls silent ${imu.silences} times. The estimate needs a few seconds to recover from each.`,
    obstacle && obstacle !== 'rest' && `the estimate dates from ${t.toFixed(1)} s. After that, ${CAUSES[obstacle]}.`,
  ].filter((doubt) => typeof doubt === 'string');
}
