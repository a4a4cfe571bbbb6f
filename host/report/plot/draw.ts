// Draws with Observable Plot on a document that is not a browser's, and gives the picture as markup.
import { createRequire } from 'node:module';
import type * as Plot from '@observablehq/plot';
import { packagePath } from '../../package-root.js';
import { type Html, html, trusted } from '../html.js';
import { SERIES_COLOURS } from '../style.js';

/** As wide as a phone, where the text then has its own size. The style sheet shrinks the text of a larger picture. */
export const WIDTH = 340;
export const MARGINS = { marginLeft: 46, marginRight: 14, marginTop: 26, marginBottom: 38 };

export type Library = Pick<
  typeof Plot,
  'arrow' | 'dot' | 'frame' | 'line' | 'plot' | 'rect' | 'rectY' | 'ruleY' | 'text'
>;

interface Drawn {
  outerHTML: string;
}

/** The libraries take a fifth of a second to load, which no job that draws nothing should pay. */
function libraries(): Library & { parseHTML(text: string): { document: never } } {
  const isSource = new URL(import.meta.url).pathname.endsWith('.ts');
  return createRequire(import.meta.url)(
    packagePath(isSource ? 'host/report/plot/libraries.mjs' : 'dist/plot/libraries.cjs'),
  );
}

export const seriesColour = (index: number): string => `var(--series${index % SERIES_COLOURS})`;

/** Short enough for an axis, however small or large. */
export function tickText(value: number): string {
  const clean = Number(value.toPrecision(12));
  const size = Math.abs(clean);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? clean.toExponential().replace('+', '') : String(clean);
}

export const axis = (label: string): Plot.ScaleOptions => ({
  type: 'linear',
  label,
  labelArrow: 'none',
  grid: true,
  ticks: 5,
  tickFormat: tickText,
});

/** Hundredths of a pixel are enough, and the rest would triple the file. Only the shapes' own attributes are touched. */
const markupOf = ({ outerHTML }: Drawn): Html =>
  trusted(
    outerHTML
      .replace(/<style>[^<]*<\/style>/g, '')
      .replace(/<(?:circle|path|rect|line) [^>]*>/g, (tag) => tag.replace(/(\.\d\d)\d+(?![\de])/g, '$1')),
  );

export interface Picture {
  title: string;
  /** Those with a label make the legend. */
  series?: readonly { label?: string }[];
  options(library: Library): Plot.PlotOptions;
}

export function draw({ title, series = [], options }: Picture): Html {
  const library = libraries();
  const { document } = library.parseHTML('<!doctype html><html><body></body></html>');
  const settings = options(library);
  const x = { ...settings.x, labelAnchor: 'center' as const, labelOffset: 35 };
  const picture = library.plot({
    document,
    className: 'plot',
    width: WIDTH,
    height: 230,
    ...MARGINS,
    ...settings,
    x,
  });
  const ramp =
    settings.color &&
    picture.legend('color', {
      className: 'key',
      width: WIDTH,
      marginLeft: MARGINS.marginLeft,
      marginRight: MARGINS.marginRight,
      height: 46,
      tickFormat: tickText,
    });
  const legend = series.map(
    ({ label }, i) => label && html`<li><b style="color: ${seriesColour(i)}">●</b> ${label}</li>`,
  );
  return html`<figure><figcaption>${title}</figcaption><ul>${legend}</ul>${markupOf(picture)}${ramp && markupOf(ramp)}</figure>`;
}
