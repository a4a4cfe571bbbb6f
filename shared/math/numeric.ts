// The numbers that the core computes with: doubles here, float32 and int32 in the native build, which swaps this one
// file for its twin under firmware/. Everything else in shared/ compiles unchanged for both.

export type Real = number;
/** A 32-bit signed integer. Wrap sums and differences with `| 0`, and divide with `quotient`. */
export type Int = number;
/** Never a plain array: V8 runs a function several times slower once it has seen both kinds. */
export type Reals = Float64Array;
export type Ints = Int32Array;
export type Bytes = Uint8Array;
/** A fixed-length array of objects, filled at start-up. */
export type List<T> = T[];

export function reals(length: Int): Reals {
  return new Float64Array(length);
}

export function ints(length: Int): Ints {
  return new Int32Array(length);
}

export function bytes(length: Int): Bytes {
  return new Uint8Array(length);
}

export function list<T>(length: Int): List<T> {
  return new Array<T>(length);
}

export function real(value: Int): Real {
  return value;
}

/** Rounds towards zero. */
export function int(value: Real): Int {
  return value | 0;
}

/** Integer division, rounding towards zero. */
export function quotient(dividend: Int, divisor: Int): Int {
  return (dividend / divisor) | 0;
}

export const PI: Real = Math.PI;
export const { abs, asin, cos, max, min, sin, sqrt, tan } = Math;

/** Nearly every call has x > 0, where V8's `atan` takes half the time. */
export function atan2(y: Real, x: Real): Real {
  return x > 0 ? Math.atan(y / x) : Math.atan2(y, x);
}
