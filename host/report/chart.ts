import type { Html } from './html.js';
import { axis, draw, seriesColour } from './plot/draw.js';
import { dotRadius, isDrawn, type Point, rangeOf, roundStep, thinDots, thinLine } from './plot/thin.js';

const MOST_BINS = 50;
const MOST_DECADES = 7;

interface Axis {
  label: string;
  log?: boolean;
}

export interface Series {
  label?: string;
  /** Left out, it is 0, 1, 2 and so on. */
  x?: ArrayLike<number>;
  y: ArrayLike<number>;
  dots?: boolean;
}

/** NaN, which breaks a line, for a value that the axis cannot show. */
const shown = (value: number, { log }: Axis): number =>
  Number.isFinite(value) && (!log || value > 0) ? value : Number.NaN;

/** A log axis runs between round values, and has a label at every tick: 1, 2, 5 where there is room, else decades. */
function scaleOf({ label, log }: Axis, values: number[]): ReturnType<typeof axis> {
  const [low, high] = rangeOf(values);
  if (!log || values.length === 0) return { ...axis(label), domain: [low, high], nice: true };
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const stride = Math.ceil((last - first) / MOST_DECADES);
  const decades = Array.from({ length: Math.ceil((last - first) / stride) + 1 }, (_, i) => 10 ** (first + i * stride));
  const round = high / low < 200 ? decades.flatMap((decade) => [decade, 2 * decade, 5 * decade]) : decades;
  const ticks = round.filter((_, i) => !(round[i + 1] <= low || round[i - 1] >= high));
  return { ...axis(label), type: 'log', domain: rangeOf(ticks), ticks };
}

/** Lines and scatter plots. */
export function chart({ title, x, y, series }: { title: string; x: Axis; y: Axis; series: readonly Series[] }): Html {
  const runs = series.map((one) => {
    const points = Array.from(one.y, (value, i): Point => ({ x: shown(one.x ? one.x[i] : i, x), y: shown(value, y) }));
    return one.dots ? thinDots(points, y.log) : thinLine(points);
  });
  const drawn = runs.flat().filter(isDrawn);
  const counted = drawn.every((point) => Number.isInteger(point.x));
  return draw({
    title,
    series,
    options: ({ dot, line }) => ({
      x: {
        ...scaleOf(
          x,
          drawn.map((point) => point.x),
        ),
        ...(counted &&
          !x.log && { nice: false, ticks: Math.min(5, new Set(drawn.map((point) => point.x)).size - 1) || 1 }),
      },
      y: scaleOf(
        y,
        drawn.map((point) => point.y),
      ),
      marks: runs.map((points, i) =>
        series[i].dots || points.length === 1
          ? dot(points, { x: 'x', y: 'y', fill: seriesColour(i), fillOpacity: 0.75, r: dotRadius(points.length) })
          : line(points, { x: 'x', y: 'y', stroke: seriesColour(i), strokeWidth: 1.2 }),
      ),
    }),
  });
}

export function histogram({ title, label, values }: { title: string; label: string; values: ArrayLike<number> }): Html {
  const finite = Float64Array.from(values).filter(Number.isFinite);
  const [low, high] = rangeOf(finite);
  const width = roundStep((high - low) / Math.min(MOST_BINS, 4 + 2 * Math.sqrt(finite.length)));
  const first = Math.floor(low / width);
  const bins = Array.from({ length: Math.floor(high / width) - first + 1 }, (_, i) => ({
    from: (first + i) * width,
    to: (first + i + 1) * width,
    count: 0,
  }));
  for (const value of finite) bins[Math.floor(value / width) - first].count++;
  const highest = Math.max(5, ...bins.map(({ count }) => count));
  // A bar is at least a pixel high, so that a lone outlier shows.
  const y = ({ count }: { count: number }): number => count && Math.max(count, highest / 120);
  return draw({
    title,
    options: ({ rectY, ruleY }) => ({
      x: { ...axis(label), grid: false },
      y: { ...axis('count'), domain: [0, highest], nice: true },
      marks: [rectY(bins, { x1: 'from', x2: 'to', y, fill: seriesColour(0), insetLeft: 0.5 }), ruleY([0])],
    }),
  });
}
