// A plan at equal scale on both axes.
import { evenlyChosen } from '../math/evenly-chosen.js';
import { frame, plotArea } from './frame.js';
import { display, type Html, html } from './html.js';
import { dots, line, type Pixel, round, seriesClass } from './marks.js';
import { linearScale, padded, type Range, rangeOf } from './scale.js';

const HEIGHT = 420;
const COLOUR_BAR_MARGIN = 84;
const COLOUR_BAR_STEPS = 32;
const MOST_LABELS = 60;
const MOST_ARROWS = 3000;
const ARROW_HEAD_PIXELS = 7;
/** Five evenly spaced colours of viridis. */
const RAMP = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [253, 231, 37],
];

export interface MapPoint {
  x: number;
  y: number;
  label?: string;
  /** From the point to the arrow's tip, in the units of the map. */
  arrow?: [x: number, y: number];
}

export interface MapLayer {
  label?: string;
  points: readonly MapPoint[];
  /** Draws a path through the points instead of dots. */
  joined?: boolean;
}

/** Squares of side `size`, each centred on its point and coloured by its value. */
export interface MapCells {
  label: string;
  size: number;
  values: readonly { x: number; y: number; value: number }[];
}

interface MapPlot {
  title: string;
  xLabel: string;
  yLabel: string;
  cells?: MapCells;
  layers: readonly MapLayer[];
}

type Place = (x: number, y: number) => Pixel;

const span = ([start, end]: Range): number => Math.abs(end - start);

function colour(share: number): string {
  const position = share * (RAMP.length - 1);
  const below = Math.min(Math.floor(position), RAMP.length - 2);
  return `rgb(${RAMP[below].map((part, i) => Math.round(part + (RAMP[below + 1][i] - part) * (position - below)))})`;
}

function patch([left, top]: Pixel, [right, bottom]: Pixel, share: number): Html {
  const outline = `M${round(left)} ${round(top)}H${round(right)}V${round(bottom)}H${round(left)}z`;
  return html`<path d="${outline}" fill="${colour(share)}"/>`;
}

function cellMarks({ label, size, values }: MapCells, place: Place, right: number, [bottom, top]: Range): Html {
  const known = values.filter(({ x, y, value }) => Number.isFinite(x + y + value));
  const [low, high] = rangeOf([known.map(({ value }) => value)]);
  const squares = known.map(({ x, y, value }) =>
    patch(place(x - size / 2, y + size / 2), place(x + size / 2, y - size / 2), (value - low) / (high - low)),
  );
  const level = linearScale([0, COLOUR_BAR_STEPS], [bottom, top]).pixel;
  const bar = Array.from({ length: COLOUR_BAR_STEPS }, (_, i) =>
    patch([right + 12, level(i + 1)], [right + 24, level(i)], i / (COLOUR_BAR_STEPS - 1)),
  );
  return html`<g shape-rendering="crispEdges"><g opacity="0.85">${squares}${bar}</g></g>
<text x="${right + 28}" y="${top + 10}">${display(high)}</text><text x="${right + 28}" y="${bottom}">${display(low)}</text>
<text class="label" text-anchor="middle" transform="translate(${right + 42} ${(top + bottom) / 2}) rotate(-90)">${label}</text>`;
}

function arrowPath(tail: Pixel, tip: Pixel): string {
  const length = Math.hypot(tail[0] - tip[0], tail[1] - tip[1]);
  if (!Number.isFinite(length)) return '';
  const back = Math.atan2(tail[1] - tip[1], tail[0] - tip[0]);
  const head = Math.min(ARROW_HEAD_PIXELS, length / 2);
  const barb = (turn: number): Pixel => [tip[0] + head * Math.cos(back + turn), tip[1] + head * Math.sin(back + turn)];
  return [tail, tip, barb(0.45), tip, barb(-0.45)].map((point, i) => (i ? 'L' : 'M') + point.map(round)).join('');
}

function layerMarks({ points, joined }: MapLayer, index: number, place: Place, middle: number): Html {
  const pixels = points.map(({ x, y }) => place(x, y));
  const arrows = points.flatMap(({ x, y, arrow }, i) =>
    arrow ? [arrowPath(pixels[i], place(x + arrow[0], y + arrow[1]))] : [],
  );
  const labels = points.flatMap(({ label }, i) => {
    const [x, y] = pixels[i];
    if (!label || !Number.isFinite(x + y)) return [];
    // Labels point inwards, where there is room.
    const [anchor, shift] = x < middle ? ['start', 6] : ['end', -6];
    return [
      html`<text class="label" text-anchor="${anchor}" x="${round(x + shift)}" y="${round(y - 6)}">${label}</text>`,
    ];
  });
  return html`${(joined ? line : dots)(pixels, index)}
<path class="line ${seriesClass(index)}" d="${evenlyChosen(arrows, MOST_ARROWS).join('')}"/>${labels.length <= MOST_LABELS ? labels : []}`;
}

/** Everything that is drawn, along one axis. */
function extent({ cells, layers }: MapPlot, axis: 'x' | 'y'): Range {
  const points = layers.flatMap((layer) => layer.points);
  const ends = points.flatMap((point) => [point[axis], point[axis] + (point.arrow?.[axis === 'x' ? 0 : 1] ?? 0)]);
  const edges = cells?.values.flatMap((cell) => [cell[axis] - cells.size / 2, cell[axis] + cells.size / 2]);
  return padded(rangeOf([ends, edges ?? []]), 0.07);
}

export function map(plot: MapPlot): Html {
  const { title, cells, layers } = plot;
  const area = plotArea(HEIGHT, cells && COLOUR_BAR_MARGIN);
  const ranges = { x: extent(plot, 'x'), y: extent(plot, 'y') };
  const unitsPerPixel = Math.max(span(ranges.x) / span(area.x), span(ranges.y) / span(area.y));
  const [x, y] = (['x', 'y'] as const).map((axis) => {
    const spare = (unitsPerPixel * span(area[axis])) / span(ranges[axis]) - 1;
    return { label: plot[`${axis}Label`], ...linearScale(padded(ranges[axis], spare / 2), area[axis]) };
  });
  const place: Place = (across, up) => [x.pixel(across), y.pixel(up)];
  return frame({ title, area, x, y, series: layers }, [
    ...(cells ? [cellMarks(cells, place, area.x[1], area.y)] : []),
    ...layers.map((layer, index) => layerMarks(layer, index, place, (area.x[0] + area.x[1]) / 2)),
  ]);
}
