// A mount as `calibrate mount --json` prints it.
import { z } from 'zod';
import { makePose, type Pose, positionOf, rotationOf } from '../math/pose.js';
import { normalized } from '../math/quaternion.js';
import type { MountCalibration } from '../model/mount.js';
import type { Source } from './io/input.js';
import { decimal, readSettings } from './io/settings.js';
import type { ReadOptions } from './io/warnings.js';

const VERSION = 1;

const MOUNT = z.object({
  version: decimal.pipe(z.literal(VERSION)).optional(),
  headFromSource: z
    .tuple([decimal, decimal, decimal, decimal, decimal, decimal, decimal])
    .transform((pose) => makePose(positionOf(pose), normalized(rotationOf(pose))))
    .refine((pose) => pose.every(Number.isFinite), 'the quaternion has no length'),
  timeOffset: decimal.default(0),
});

export const readMount = (
  source: Source,
  options: ReadOptions = {},
): Promise<{ headFromSource: Pose; timeOffset: number }> =>
  readSettings(source, MOUNT, { kind: 'a mount file', ...options });

/** The calibration without what it holds for each pair and round. */
export function mountSummary({ pairs, residuals: _, history, ...rest }: MountCalibration): object {
  return { version: VERSION, ...rest, pairs: pairs.length, rounds: history[history.length - 1].round };
}
