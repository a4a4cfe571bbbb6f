export type Range = [low: number, high: number];

/** An axis: where a value falls in pixels, and which values are marked. */
export interface Scale {
  pixel(value: number): number;
  ticks: { value: number; text: string }[];
}

const TICKS = 6;

/** The span of the finite values, never empty. */
export function rangeOf(runs: readonly ArrayLike<number>[]): Range {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const run of runs) {
    for (let i = 0; i < run.length; i++) {
      if (!Number.isFinite(run[i])) continue;
      low = Math.min(low, run[i]);
      high = Math.max(high, run[i]);
    }
  }
  if (low > high) return [0, 1];
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low > 1e-12 * size) return [low, high];
  const half = size / 10 || 1;
  return [low - half, high + half];
}

export const padded = ([low, high]: Range, share: number): Range => [
  low - (high - low) * share,
  high + (high - low) * share,
];

/** The smallest of 1, 2 and 5 times a power of ten that is at least `least`. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function multiples([low, high]: Range, step: number): number[] {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

function tick(value: number): { value: number; text: string } {
  const clean = Number(value.toPrecision(14));
  return { value, text: clean !== 0 && Math.abs(clean) < 1e-3 ? clean.toExponential() : String(clean) };
}

export function linearScale([low, high]: Range, [start, end]: Range): Scale {
  return {
    pixel: (value) => start + ((value - low) / (high - low)) * (end - start),
    ticks: multiples([low, high], roundStep((high - low) / (TICKS + 1))).map(tick),
  };
}

/** Values that are not positive have no finite pixel. Less than two decades get evenly spaced values as ticks. */
export function logScale([lowPower, highPower]: Range, pixels: Range): Scale {
  const powers = linearScale([lowPower, highPower], pixels);
  const decades = multiples([lowPower, highPower], Math.ceil((highPower - lowPower) / TICKS));
  const even = (): Scale['ticks'] => linearScale([10 ** lowPower, 10 ** highPower], pixels).ticks;
  return {
    pixel: (value) => powers.pixel(Math.log10(value)),
    ticks: highPower - lowPower < 2 ? even() : decades.map((power) => tick(10 ** power)),
  };
}
