// Reads what shared/protocol/pose-frames.ts writes.
import * as F from '../../../shared/protocol/frame-layout.js';
import { flagNames } from '../../model/core.js';
import type { TrackedPose, Velocity } from '../../model/tracking.js';
import { ensure } from './fields.js';
import { poseOfNumbers } from './reports.js';

export function uncertaintyOf([sigma, sigmaRotation, ...velocity]: number[]): Partial<TrackedPose> {
  return { sigma, sigmaRotation, velocity: velocity as Velocity };
}

class BitReader {
  private at = 0;

  constructor(private readonly groups: Uint8Array) {}

  unsigned(width: number): number {
    ensure(this.at + width <= this.groups.length * F.GROUP_BITS);
    let value = 0;
    for (let bit = 0; bit < width; bit++, this.at++)
      value |= ((this.groups[Math.floor(this.at / F.GROUP_BITS)] >> (this.at % F.GROUP_BITS)) & 1) << bit;
    return value;
  }

  signed(count: number, width: number, steps: number): number[] {
    return Array.from({ length: count }, () => (this.unsigned(width) - 2 ** (width - 1)) / steps);
  }
}

/** `number` has only its low bits. Fields that a later firmware may append are skipped. */
export function parsePoseFrame(groups: Uint8Array): { pose: TrackedPose; number: number; age: number } {
  const bits = new BitReader(groups);
  const t = (bits.unsigned(F.SECONDS_BITS) * F.FINE_STEPS + bits.unsigned(F.MICROSECONDS_BITS)) / F.FINE_STEPS;
  const position = bits.signed(3, F.POSITION_BITS, F.FINE_STEPS);
  const pose = poseOfNumbers([...position, ...bits.signed(4, F.QUATERNION_BITS, F.FINE_STEPS)]);
  const rms = bits.unsigned(F.RMS_BITS) / F.RMS_STEPS;
  const hits = bits.unsigned(F.HITS_BITS);
  const flags = flagNames(bits.unsigned(F.FLAGS_BITS));
  const number = bits.unsigned(F.NUMBER_BITS);
  const uncertainty = uncertaintyOf([
    bits.unsigned(F.SIGMA_BITS) / F.FINE_STEPS,
    bits.unsigned(F.SIGMA_ROTATION_BITS) / F.SIGMA_ROTATION_STEPS,
    ...bits.signed(3, F.VELOCITY_BITS, F.SPEED_STEPS),
    ...bits.signed(3, F.VELOCITY_BITS, F.TURN_RATE_STEPS),
  ]);
  return { pose: { t, pose, rms, hits, flags, ...uncertainty }, number, age: bits.unsigned(F.AGE_BITS) / F.AGE_STEPS };
}
