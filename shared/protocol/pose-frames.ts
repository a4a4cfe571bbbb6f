import { Bytes, Int, int, max, min, Real, Reals, real } from '../math/numeric.js';
import { Fix } from '../track/fix.js';
import {
  AGE_BITS,
  AGE_STEPS,
  FIELD_GROUPS,
  FINE_STEPS,
  FLAGS_BITS,
  GROUP_BITS,
  GROUP_MARK,
  HITS_BITS,
  MICROSECONDS_BITS,
  NUMBER_BITS,
  POSITION_BITS,
  QUATERNION_BITS,
  RMS_BITS,
  RMS_STEPS,
  SECONDS_BITS,
  SIGMA_BITS,
  SIGMA_ROTATION_BITS,
  SIGMA_ROTATION_STEPS,
  SPEED_STEPS,
  TURN_RATE_STEPS,
  VELOCITY_BITS,
} from './frame-layout.js';
import { LineWriter } from './line-writer.js';

/** Packs a pose into 63 bytes, which is all that Espruino sends in one USB packet. */
export class PoseFrames {
  private at: Int = 0;
  /** The bits that do not yet fill a byte, and their count. */
  private pending: Int = 0;
  private pendingBits: Int = 0;
  /** Not 0 once a value has been out of its field's range. */
  private overflow: Int = 0;
  private readonly out: LineWriter;

  constructor(out: LineWriter) {
    this.out = out;
  }

  /** False, with nothing written, when there is no room or a value does not fit its field. `age` is the seconds since the pose's instant. */
  write(fix: Fix, number: Int, age: Real): boolean {
    this.overflow = 0;
    this.pending = 0;
    this.at = this.out.beginFrame(FIELD_GROUPS);
    if (this.at < 0) return false;
    this.whole(fix.time.whole, SECONDS_BITS);
    this.unsigned(fix.time.fraction * FINE_STEPS, MICROSECONDS_BITS);
    this.signed(fix.worldFromRig.position, 0, 3, FINE_STEPS, POSITION_BITS);
    this.signed(fix.worldFromRig.quaternion, 0, 4, FINE_STEPS, QUATERNION_BITS);
    this.unsigned(fix.rms * RMS_STEPS, RMS_BITS);
    this.whole(fix.hits, HITS_BITS);
    this.whole(fix.flags, FLAGS_BITS);
    this.whole(number & ((1 << NUMBER_BITS) - 1), NUMBER_BITS);
    this.unsigned(fix.sigma * FINE_STEPS, SIGMA_BITS);
    this.unsigned(fix.sigmaRotation * SIGMA_ROTATION_STEPS, SIGMA_ROTATION_BITS);
    this.signed(fix.velocity, 0, 3, SPEED_STEPS, VELOCITY_BITS);
    this.signed(fix.velocity, 3, 6, TURN_RATE_STEPS, VELOCITY_BITS);
    this.unsigned(min(max(age * AGE_STEPS, 0), real((1 << AGE_BITS) - 1)), AGE_BITS);
    if (this.overflow === 0) this.out.endFrame();
    return this.overflow === 0;
  }

  /** In offset binary: half the range stands for zero. */
  private signed(values: Reals, start: Int, end: Int, steps: Real, width: Int): void {
    for (let i: Int = start; i < end; i++) this.whole(rounded(values[i] * steps) + (1 << (width - 1)), width);
  }

  private unsigned(value: Real, width: Int): void {
    this.whole(rounded(value), width);
  }

  /** The lowest bit goes first. */
  private whole(value: Int, width: Int): void {
    const buffer: Bytes = this.out.buffer;
    let at: Int = this.at;
    let group: Int = this.pending | (value << this.pendingBits);
    let used: Int = GROUP_BITS - this.pendingBits;
    for (; used <= width; used += GROUP_BITS) {
      buffer[at++] = (group & 255) | GROUP_MARK;
      group = value >> used;
    }
    this.at = at;
    this.pendingBits = width + GROUP_BITS - used;
    this.pending = group;
    this.overflow |= value >> width;
  }
}

/** Beyond every field's range, with or without an offset. */
const OUT_OF_RANGE: Int = 1 << 29;

function rounded(value: Real): Int {
  // A NaN fails this test too.
  return value * value < 1e17 ? int(value < 0 ? value - 0.5 : value + 0.5) : OUT_OF_RANGE;
}
