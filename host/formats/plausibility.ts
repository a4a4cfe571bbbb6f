// Values that are possible, but far more often come from the wrong unit or a slip. Nothing is converted.
import { fromMatrix, normalized, type Quaternion, toMatrix } from '../math/quaternion.js';
import { median, quantile } from '../math/statistics.js';
import { STANDARD_GRAVITY } from '../math/units.js';
import type { Warn } from './io/warnings.js';

const SAMPLE_SIZE = 2000;
/** A few wild values are outliers, and say nothing about the unit. */
const LARGE_SHARE = 0.95;

/** Finite magnitudes from across the values. */
function sample(count: number, valueAt: (index: number) => number): number[] {
  const size = Math.min(count, SAMPLE_SIZE);
  const picks = Array.from({ length: size }, (_, i) => Math.abs(valueAt(Math.floor((i * count) / size))));
  return picks.filter(Number.isFinite);
}

const magnitudes = (values: ArrayLike<number>): number[] => sample(values.length, (index) => values[index]);
const rounded = (value: number): number => Number(value.toPrecision(3));

export function warnOfMillimetres(name: string, lengths: ArrayLike<number>, largestMetres: number, warn?: Warn): void {
  const large = quantile(magnitudes(lengths), LARGE_SHARE);
  if (large > largestMetres)
    warn?.(`${name} has lengths of ${rounded(large)} m. If they are millimetres (mm), convert them to metres.`);
}

/** For angles, and for rates of turn. */
export function warnOfDegrees(name: string, angles: ArrayLike<number>, largestRadians: number, warn?: Warn): void {
  const large = quantile(magnitudes(angles), LARGE_SHARE);
  if (large > largestRadians)
    warn?.(`${name} has values of ${rounded(large)} where radians belong. If they are degrees, convert them.`);
}

export function warnOfGravityUnits(name: string, accelerationNorms: ArrayLike<number>, warn?: Warn): void {
  const usual = median(magnitudes(accelerationNorms));
  if (!(Math.abs(Math.log2(usual / STANDARD_GRAVITY)) > 1)) return;
  const remedy = usual > 0.5 && usual < 2 ? 'If they are in g, convert them to m/s^2' : 'Give m/s^2, gravity included';
  warn?.(`${name} has accelerations of about ${rounded(usual)}, where gravity alone is 9.81. ${remedy}.`);
}

/** Seconds since 1970 stay below this for three thousand years. */
const LATEST_SECONDS = 1e11;

/** For a stream that has several samples a second. */
export function warnOfTimeUnits(name: string, times: ArrayLike<number>, warn?: Warn): void {
  const step = median(sample(Math.max(times.length - 1, 0), (index) => times[index + 1] - times[index]));
  const start = Math.abs(times[0]);
  if (times.length > 2 && start === 0 && times[times.length - 1] === 0)
    warn?.(`${name} has times that stay at 0. If it is a ROS topic with no stamps, remove the column of stamps.`);
  if (!(step >= 1 || start > LATEST_SECONDS)) return;
  const scale = start > LATEST_SECONDS ? start / LATEST_SECONDS : step;
  const [unit, column] =
    scale >= 1e6 ? ['nanoseconds', 't_ns'] : scale >= 1e3 ? ['microseconds', 't_us'] : ['milliseconds', 't_ms'];
  const remedy = `If they are ${unit}, convert them to seconds or call the column ${column}.`;
  warn?.(`${name} has times that start at ${times[0]} s and lie ${rounded(step)} s apart. ${remedy}`);
}

/** Entries rounded to two decimals stay within this of a true rotation. */
const ROTATION_TOLERANCE = 0.02;
export const NO_ROTATION = 'this is no rotation: its rows must be unit length, at right angles and right-handed';

/** Of nine numbers, row by row. Undefined when they are no rotation. */
export function quaternionOfRows(entries: number[]): Quaternion | undefined {
  const rotation = normalized(fromMatrix(entries));
  return toMatrix(rotation).every((entry, at) => Math.abs(entry - entries[at]) < ROTATION_TOLERANCE)
    ? rotation
    : undefined;
}
