// The fields of a pose frame, for its writer and its reader. docs/protocol.md has the table.
import { Int, Real } from '../math/numeric.js';

/** `@`. */
export const FRAME_MARK: Int = 64;
/** Each byte carries seven bits and has the eighth set, so that no terminal or REPL client takes it for a command. */
export const GROUP_BITS: Int = 7;
export const GROUP_MARK: Int = 128;
export const FIELD_GROUPS: Int = 58;
/** The low bits of the CRC-32 end a frame. */
export const CHECK_GROUPS: Int = 3;

/** While a host takes frames, a long line comes in pieces. Whatever lies between these two is no part of it. */
export const LINE_PAUSE: Int = 0x1e;
export const LINE_RESUME: Int = 0x1f;

export const SECONDS_BITS: Int = 27;
export const MICROSECONDS_BITS: Int = 20;
export const POSITION_BITS: Int = 27;
export const QUATERNION_BITS: Int = 21;
export const RMS_BITS: Int = 18;
export const HITS_BITS: Int = 6;
export const FLAGS_BITS: Int = 7;
export const NUMBER_BITS: Int = 28;
export const SIGMA_BITS: Int = 21;
export const SIGMA_ROTATION_BITS: Int = 19;
export const VELOCITY_BITS: Int = 14;
export const AGE_BITS: Int = 11;

// Steps in a second, a metre or a radian.
export const FINE_STEPS: Real = 1e6;
export const RMS_STEPS: Real = 1e7;
export const SIGMA_ROTATION_STEPS: Real = 1e5;
export const SPEED_STEPS: Real = 1000;
export const TURN_RATE_STEPS: Real = 250;
export const AGE_STEPS: Real = 31250;
