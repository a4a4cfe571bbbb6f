import { NoAnswerError } from '../../errors.js';
import { positionOf } from '../../math/pose.js';
import { mean } from '../../math/statistics.js';
import { add, dot, scale, subtract, type Vector } from '../../math/vector.js';
import type { MountCalibration, MountOptions } from '../../model/mount.js';
import { UNKNOWN_OFFSET_WARNING } from '../timing/clock-offset.js';
import { calibrateMount, LEAST_PAIRS } from './calibrate-mount.js';
import { findMountOffset } from './clock.js';
import { composeTrack, type MountStreams, StreamPairing } from './pairs.js';

export interface MountStreamOptions extends MountOptions {
  /** Head time minus sensor time, if known. */
  timeOffset?: number;
}

/**
 * Neighbours in a stream share much of their error, so they say less than as many separate pairs. This is the factor
 * on the standard errors: how much more the means of about sqrt(n) long stretches scatter than white noise would.
 */
function correlationFactor({ pairs, outliers, headFromSource, worldFromSensor }: MountCalibration): number {
  const rejected = new Set(outliers);
  const inliers = pairs.filter((_, i) => !rejected.has(i));
  const errors = composeTrack(inliers, headFromSource).map(({ pose }) =>
    subtract(positionOf(pose), positionOf(worldFromSensor)),
  );
  const length = Math.ceil(Math.sqrt(errors.length));
  const sums = Array.from({ length: Math.floor(errors.length / length) }, (_, stretch) =>
    errors.slice(stretch * length, (stretch + 1) * length).reduce((sum, error) => add(sum, error)),
  );
  const power = (vectors: Vector[]): number => mean(vectors.map((vector) => dot(vector, vector)));
  return Math.sqrt(Math.max(1, power(sums) / (length * power(errors)) || 1));
}

/** `calibrateMount` for two streams that are not synchronised. It finds the offset between their clocks. */
export function calibrateMountFromStreams(streams: MountStreams, options: MountStreamOptions = {}): MountCalibration {
  const pairing = new StreamPairing(streams);
  const found = options.timeOffset === undefined ? findMountOffset(pairing) : undefined;
  const timeOffset = options.timeOffset ?? found?.timeOffset;
  const pairs = pairing.pairs(timeOffset ?? 0);
  if (pairs.length < LEAST_PAIRS) {
    throw new NoAnswerError(
      'the two streams share no time, and no rotation that would match their clocks. Record both at once, with times in seconds, and rotate the head about two axes.',
    );
  }
  const result = calibrateMount(pairs, options);
  const factor = correlationFactor(result);
  return {
    ...result,
    timeOffset: timeOffset ?? 0,
    sigma: {
      position: scale(result.sigma.position, factor),
      rotation: scale(result.sigma.rotation, factor),
      timeOffset: found && found.sigma * factor,
    },
    warnings: [...(timeOffset === undefined ? [UNKNOWN_OFFSET_WARNING] : []), ...result.warnings],
  };
}
