import { NoAnswerError } from '../../errors.js';
import type { MountCalibration, MountOptions } from '../../model/mount.js';
import { conclude, doubtful, doubtsOf, FailedVerdictError } from '../../solve/verdict/verdict.js';
import { UNKNOWN_OFFSET_WARNING } from '../timing/clock-offset.js';
import { calibrateMount, LEAST_PAIRS } from './calibrate-mount.js';
import { findMountOffset, roughOffset } from './clock.js';
import { findMistake } from './mistakes.js';
import { NoiseJudge } from './noise.js';
import { type MountStreams, StreamPairing } from './pairs.js';

export interface MountStreamOptions extends MountOptions {
  /** Head time minus sensor time, if known. */
  timeOffset?: number;
}

/** A mistake in the poses also spoils the search for the offset, so it is looked for where the rates of turn agree. */
function refuseMistake(pairing: StreamPairing): void {
  const mistake = findMistake(new NoiseJudge(pairing.pairs(roughOffset(pairing))), { inStep: true });
  if (mistake) throw new FailedVerdictError([mistake]);
}

/** `calibrateMount` for two streams that are not synchronised. It finds the offset between their clocks. */
export function calibrateMountFromStreams(streams: MountStreams, options: MountStreamOptions = {}): MountCalibration {
  const pairing = new StreamPairing(streams);
  if (options.timeOffset === undefined) refuseMistake(pairing);
  const found = options.timeOffset === undefined ? findMountOffset(pairing) : undefined;
  const timeOffset = options.timeOffset ?? found?.timeOffset;
  const pairs = pairing.pairs(timeOffset ?? 0);
  if (pairs.length < LEAST_PAIRS) {
    throw new NoAnswerError(
      'the two streams share no time, and no rotation that would match their clocks. Record both at once, with times in seconds, and rotate the head about two axes.',
    );
  }
  const { reasons = [], ...result } = calibrateMount(pairs, options);
  const judged = conclude([timeOffset === undefined && doubtful('clock', UNKNOWN_OFFSET_WARNING), ...reasons]);
  const sigma = { ...result.sigma, timeOffset: found?.sigma };
  return { ...result, timeOffset: timeOffset ?? 0, sigma, ...judged, warnings: doubtsOf(judged) };
}
