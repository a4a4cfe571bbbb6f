// What every plot has: a title, a legend, a grid and two labelled axes.
import { type Html, html } from './html.js';
import { round, seriesClass } from './marks.js';
import type { Range, Scale } from './scale.js';

const WIDTH = 520;
const BOTTOM_MARGIN = 42;

/** The pixels that the data may fill. `y` runs from the bottom to the top. */
interface Area {
  x: Range;
  y: Range;
}

export const plotArea = (height: number, rightMargin = 14): Area => ({
  x: [64, WIDTH - rightMargin],
  y: [height - BOTTOM_MARGIN, 8],
});

interface Frame {
  title: string;
  area: Area;
  x: Scale & { label: string };
  y: Scale & { label: string };
  series: readonly { label?: string }[];
}

export function frame({ title, area, x, y, series }: Frame, marks: readonly Html[]): Html {
  const [[left, right], [bottom, top]] = [area.x, area.y];
  const columns = x.ticks.map(({ value, text }) => {
    const at = round(x.pixel(value));
    return html`<path class="grid" d="M${at} ${top}V${bottom}"/><text x="${at}" y="${bottom + 16}">${text}</text>`;
  });
  const rows = y.ticks.map(({ value, text }) => {
    const at = round(y.pixel(value));
    return html`<path class="grid" d="M${left} ${at}H${right}"/><text x="${left - 6}" y="${at + 4}">${text}</text>`;
  });
  const legend = series.map(({ label }, i) => (label ? html`<li class="${seriesClass(i)}">${label}</li>` : undefined));
  return html`<figure><figcaption>${title}</figcaption><ul>${legend}</ul>
<svg viewBox="0 0 ${WIDTH} ${bottom + BOTTOM_MARGIN}" role="img" aria-label="${title}">
<g text-anchor="end">${rows}</g>
<g text-anchor="middle">${columns}
<text class="label" x="${(left + right) / 2}" y="${bottom + 36}">${x.label}</text>
<text class="label" transform="translate(12 ${(top + bottom) / 2}) rotate(-90)">${y.label}</text></g>
${marks}</svg></figure>`;
}
