// Series cut down to what a picture can show, so that a report stays small whatever it plots.

export const MOST_POINTS = 2000;

export interface Point {
  x: number;
  y: number;
}

export type Range = [low: number, high: number];

export const isDrawn = ({ x, y }: Point): boolean => Number.isFinite(x + y);

/** The span of the finite values, never empty. */
export function rangeOf(values: Iterable<number>): Range {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  if (low > high) return [0, 1];
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low > 1e-12 * size) return [low, high];
  const half = size / 10 || 1;
  return [low - half, high + half];
}

/** The smallest of 1, 2 and 5 times a power of ten that is at least `least`. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/** The lowest and the highest point of each stretch, so that spikes survive. A stretch with neither stays a gap. */
export function thinLine(points: readonly Point[]): readonly Point[] {
  if (points.length <= MOST_POINTS) return points;
  const stretch = Math.ceil((2 * points.length) / MOST_POINTS);
  const kept: Point[] = [];
  for (let start = 0; start < points.length; start += stretch) {
    const drawn = points.slice(start, start + stretch).filter(isDrawn);
    if (drawn.length === 0) kept.push(points[start]);
    else {
      const top = drawn.reduce((best, point) => (point.y > best.y ? point : best));
      const bottom = drawn.reduce((best, point) => (point.y < best.y ? point : best));
      kept.push(...drawn.filter((point) => point === top || point === bottom));
    }
  }
  return kept;
}

/** One point for each cell of a grid, made coarser until few enough are left. Stray points always survive. */
export function thinDots<P extends Point>(points: readonly P[], logY = false): P[] {
  let kept = points.filter(isDrawn);
  const heightOf = ({ y }: Point): number => (logY ? Math.log(y) : y);
  const [[left, right], [low, high]] = [rangeOf(kept.map(({ x }) => x)), rangeOf(kept.map(heightOf))];
  for (let cells = 256; kept.length > MOST_POINTS; cells *= 0.8) {
    const cellOf = (point: P): number =>
      1000 * Math.round((cells * (point.x - left)) / (right - left)) +
      Math.round((cells * (heightOf(point) - low)) / (high - low));
    kept = [...new Map(kept.map((point) => [cellOf(point), point])).values()];
  }
  return kept;
}

export const dotRadius = (count: number): number => (count > 400 ? 1 : 2.2);
