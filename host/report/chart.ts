import { frame, plotArea } from './frame.js';
import { type Html, html } from './html.js';
import { dots, line, type Pixel, round } from './marks.js';
import { linearScale, logScale, padded, type Range, rangeOf, roundStep, type Scale } from './scale.js';

const AREA = plotArea(280);
const PADDING = 0.03;
const MOST_BINS = 60;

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

function fit({ label, log }: Axis, runs: ArrayLike<number>[], pixels: Range): Scale & Axis {
  const range = padded(rangeOf(log ? runs.map((run) => Float64Array.from(run).map(Math.log10)) : runs), PADDING);
  return { label, ...(log ? logScale : linearScale)(range, pixels) };
}

/** Lines and scatter plots. */
export function chart(plot: { title: string; x: Axis; y: Axis; series: readonly Series[] }): Html {
  const { title, series } = plot;
  const across = series.map((one) => one.x ?? Array.from(one.y, (_, i) => i));
  const up = series.map((one) => one.y);
  const [x, y] = [fit(plot.x, across, AREA.x), fit(plot.y, up, AREA.y)];
  const marks = series.map((one, index) => {
    const points = Array.from(one.y, (value, i): Pixel => [x.pixel(across[index][i]), y.pixel(value)]);
    return (one.dots ? dots : line)(points, index);
  });
  return frame({ title, area: AREA, x, y, series }, marks);
}

export function histogram({ title, label, values }: { title: string; label: string; values: ArrayLike<number> }): Html {
  const finite = Float64Array.from(values).filter(Number.isFinite);
  const [low, high] = rangeOf([finite]);
  const width = roundStep((high - low) / Math.min(MOST_BINS, 4 + 2 * Math.sqrt(finite.length)));
  const first = Math.floor(low / width);
  const counts = new Array<number>(Math.floor(high / width) - first + 1).fill(0);
  for (const value of finite) counts[Math.floor(value / width) - first]++;
  const x = { label, ...linearScale([first * width, (first + counts.length) * width], AREA.x) };
  const y = { label: 'count', ...linearScale([0, Math.max(5, ...counts) * (1 + PADDING)], AREA.y) };
  const bars = counts.map((count, bin) => {
    // A bar is at least one pixel high, so that a lone outlier shows.
    const top = Math.min(y.pixel(count), AREA.y[0] - Math.sign(count));
    const [left, right] = [x.pixel((first + bin) * width) + 0.5, x.pixel((first + bin + 1) * width) - 0.5];
    return `M${round(left)} ${AREA.y[0]}V${round(top)}H${round(right)}V${AREA.y[0]}z`;
  });
  return frame({ title, area: AREA, x, y, series: [] }, [html`<path class="bar series0" d="${bars.join('')}"/>`]);
}
