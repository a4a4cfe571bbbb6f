// The float32 twin of shared/math/numeric.ts, which the native build puts in that file's place. AssemblyScript only.
// abs, max, min and sqrt are the compiler's own.

export type Real = f32;
export type Int = i32;
export type Reals = StaticArray<f32>;
export type Ints = StaticArray<i32>;
export type List<T> = StaticArray<T>;

/** Bytes that are read and written as Int, as in JavaScript. */
@final
export class Bytes {
  [key: number]: Int;

  get length(): Int {
    return changetype<StaticArray<u8>>(this).length;
  }

  @operator('[]') read(index: Int): Int {
    return load<u8>(changetype<usize>(this) + index);
  }

  @operator('[]=') write(index: Int, value: Int): void {
    store<u8>(changetype<usize>(this) + index, value);
  }
}

function words(length: Int): usize {
  return __new(length * 4, 0);
}

export function reals(length: Int): Reals {
  return changetype<Reals>(words(length));
}

export function ints(length: Int): Ints {
  return changetype<Ints>(words(length));
}

export function bytes(length: Int): Bytes {
  return changetype<Bytes>(__new(length, 1));
}

export function list<T>(length: Int): List<T> {
  return changetype<List<T>>(words(length));
}

export function real(value: Int): Real {
  return f32(value);
}

export function int(value: Real): Int {
  return i32(value);
}

export function quotient(dividend: Int, divisor: Int): Int {
  return dividend / divisor;
}

export const PI: Real = f32(Math.PI);

/** Pi in two parts. The first has eight bits, so that its multiples are exact (Cody and Waite). */
const PI_HEAD: Real = 3.140625;
const PI_TAIL: Real = f32(Math.PI - 3.140625);
const TAN_EIGHTH_PI: Real = f32(Math.SQRT2 - 1);

/** sin(angle + shift pi), for a shift of 0 or 1/2. The polynomial is a fit on +-pi/2, within 8e-9. */
function shiftedSine(angle: Real, shift: Real): Real {
  const halfTurns: Real = angle * f32(1 / Math.PI) + shift;
  const nearest: Int = int(halfTurns < 0 ? halfTurns - 0.5 : halfTurns + 0.5);
  const x: Real = angle - (real(nearest) - shift) * PI_HEAD - (real(nearest) - shift) * PI_TAIL;
  const x2: Real = x * x;
  const sine: Real = x + x * x2 * (((x2 * 2.60845407e-6 - 1.98108716e-4) * x2 + 8.33308439e-3) * x2 - 0.166666603);
  return nearest & 1 ? -sine : sine;
}

export function sin(angle: Real): Real {
  return shiftedSine(angle, 0);
}

export function cos(angle: Real): Real {
  return shiftedSine(angle, 0.5);
}

export function tan(angle: Real): Real {
  return sin(angle) / cos(angle);
}

/** Folds the direction to within pi/8 of an axis or a diagonal, where the polynomial is a fit within 8e-9. */
export function atan2(y: Real, x: Real): Real {
  const steep: bool = abs(y) > abs(x);
  const rise: Real = abs(steep ? x : y);
  const run: Real = abs(steep ? y : x);
  if (run === 0) return 0;
  const diagonal: bool = rise > run * TAN_EIGHTH_PI;
  const t: Real = diagonal ? (rise - run) / (rise + run) : rise / run;
  const t2: Real = t * t;
  let angle: Real = t + t * t2 * (((t2 * 0.0804446615 - 0.13874449) * t2 + 0.199773606) * t2 - 0.333329378);
  if (diagonal) angle += PI / 4;
  if (steep) angle = PI / 2 - angle;
  if (x < 0) angle = PI - angle;
  return y < 0 ? -angle : angle;
}

export function asin(sine: Real): Real {
  // A station's tilt is this small, and then the series is within 2e-9.
  if (abs(sine) < 0.03) return sine + sine * sine * sine * 0.16666667;
  return atan2(sine, sqrt((-sine + 1) * (sine + 1)));
}
