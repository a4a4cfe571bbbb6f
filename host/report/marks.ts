// Series as SVG paths, thinned to what the picture can show, so that a report stays small whatever it plots.
import { type Html, html } from './html.js';
import { SERIES_COLOURS } from './style.js';

const MOST_POINTS = 3000;
const MOST_LARGE_DOTS = 400;

export type Pixel = [x: number, y: number];

export const seriesClass = (index: number): string => `series${index % SERIES_COLOURS}`;
export const round = (pixels: number): number => Math.round(pixels * 10) / 10;

const isDrawn = ([x, y]: Pixel): boolean => Number.isFinite(x + y);

/** The lowest and the highest point of each stretch, so that spikes survive. A stretch with neither stays a gap. */
function extremes(points: readonly Pixel[]): Pixel[] {
  const stretch = Math.ceil((2 * points.length) / MOST_POINTS);
  const kept: Pixel[] = [];
  for (let start = 0; start < points.length; start += stretch) {
    const drawn = points.slice(start, start + stretch).filter(isDrawn);
    if (drawn.length === 0) kept.push(points[start]);
    else {
      const top = drawn.reduce((best, point) => (point[1] < best[1] ? point : best));
      const bottom = drawn.reduce((best, point) => (point[1] > best[1] ? point : best));
      kept.push(...drawn.filter((point) => point === top || point === bottom));
    }
  }
  return kept;
}

/** One point for each cell of a grid, made coarser until few enough are left. Stray points always survive. */
function spread(points: readonly Pixel[], cell = 1): readonly Pixel[] {
  if (points.length <= MOST_POINTS) return points;
  const cells = new Map(
    points.map((point) => [Math.round(point[0] / cell) * 1e4 + Math.round(point[1] / cell), point]),
  );
  return spread([...cells.values()], cell + 1);
}

/** A point that is not finite breaks the line. */
export function line(points: readonly Pixel[], series: number): Html {
  const kept = points.length > MOST_POINTS ? extremes(points) : points;
  const steps = kept.map((point, i) => {
    if (!isDrawn(point)) return '';
    const place = `${round(point[0])} ${round(point[1])}`;
    return i > 0 && isDrawn(kept[i - 1]) ? `L${place}` : `M${place}h0`;
  });
  return html`<path class="line ${seriesClass(series)}" d="${steps.join('')}"/>`;
}

export function dots(points: readonly Pixel[], series: number): Html {
  const kept = spread(points.filter(isDrawn));
  const steps = kept.map(([x, y]) => `M${round(x)} ${round(y)}h0`);
  const size = kept.length > MOST_LARGE_DOTS ? ' dense' : '';
  return html`<path class="dots${size} ${seriesClass(series)}" d="${steps.join('')}"/>`;
}
