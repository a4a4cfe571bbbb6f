import { DEGREE, STANDARD_GRAVITY } from '../../math/units.js';

/** For each SI unit, how many of a related unit make one of it. Keys are as `fold` leaves them. */
const DIVISORS = {
  m: {
    m: 1,
    metres: 1,
    meters: 1,
    km: 1e-3,
    cm: 100,
    mm: 1000,
    um: 1e6,
    μm: 1e6,
    in: 1 / 0.0254,
    inch: 1 / 0.0254,
    ft: 1 / 0.3048,
  },
  s: { s: 1, sec: 1, seconds: 1, ms: 1e3, us: 1e6, μs: 1e6, ns: 1e9 },
  rad: { rad: 1, radians: 1, mrad: 1000, deg: 1 / DEGREE, degrees: 1 / DEGREE },
  'rad/s': { rads: 1, rads1: 1, radsec: 1, degs: 1 / DEGREE, degsec: 1 / DEGREE, dps: 1 / DEGREE, mdps: 1000 / DEGREE },
  'm/s^2': { ms2: 1, mss: 1, g: 1 / STANDARD_GRAVITY, mg: 1000 / STANDARD_GRAVITY },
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
