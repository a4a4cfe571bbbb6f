import { DEGREE, STANDARD_GRAVITY } from '../../math/units.js';

/** Each name with its plural, and with the American spelling. */
const spelled = (divisors: Record<string, number>): Record<string, number> =>
  Object.fromEntries(
    Object.entries(divisors).flatMap(([name, divisor]) =>
      [name, name.replace('metre', 'meter')].flatMap((word) => [word, `${word}s`]).map((word) => [word, divisor]),
    ),
  );

/** Each unit, followed by each of the ways to write "per second" or the like. */
const per = (divisors: Record<string, number>, endings: string[]): Record<string, number> =>
  Object.fromEntries(
    Object.entries(divisors).flatMap(([name, divisor]) => endings.map((end) => [name + end, divisor])),
  );

const INCHES = 1 / 0.0254;
const LENGTHS = {
  ...{ m: 1, km: 1e-3, cm: 100, mm: 1000, um: 1e6, μm: 1e6, in: INCHES, inch: INCHES, inches: INCHES },
  ...{ ft: INCHES / 12, feet: INCHES / 12 },
  ...spelled({ metre: 1, centimetre: 100, millimetre: 1000, micrometre: 1e6 }),
};
const ANGLES = { rad: 1, mrad: 1000, deg: 1 / DEGREE, ...spelled({ radian: 1, degree: 1 / DEGREE }) };

/** For each SI unit, how many of a related unit make one of it. Keys are as `fold` leaves them. */
const DIVISORS = {
  m: LENGTHS,
  s: {
    ...{ s: 1, ms: 1e3, us: 1e6, μs: 1e6, ns: 1e9, millis: 1e3, micros: 1e6, nanos: 1e9 },
    ...spelled({ sec: 1, msec: 1e3, usec: 1e6, nsec: 1e9 }),
    ...spelled({ second: 1, millisecond: 1e3, microsecond: 1e6, nanosecond: 1e9 }),
  },
  rad: ANGLES,
  'rad/s': { ...per(ANGLES, ['s', 's1', 'sec', 'second', 'persecond']), dps: 1 / DEGREE, mdps: 1000 / DEGREE },
  'm/s^2': {
    ...per(LENGTHS, ['s2', 'ss', 'sec2', 'persecondsquared']),
    ...{ g: 1 / STANDARD_GRAVITY, mg: 1000 / STANDARD_GRAVITY },
  },
};

export type Unit = keyof typeof DIVISORS;

/** Leaves out what differs between spellings of one heading or key: case, width, spaces and punctuation. */
export const fold = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace('°', 'deg')
    .replace(/[^\p{L}\p{N}]/gu, '');

/** Undefined when `written` is no known relative of `unit`. */
export function divisorOf(written: string, unit: Unit | undefined): number | undefined {
  const divisors: Record<string, number> = unit ? DIVISORS[unit] : {};
  const key = fold(written);
  return Object.hasOwn(divisors, key) ? divisors[key] : undefined;
}
