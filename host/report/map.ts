// A plan at equal scale on both axes.
import type { Markish, ScaleOptions } from '@observablehq/plot';
import { evenlyChosen } from '../math/evenly-chosen.js';
import type { Html } from './html.js';
import { axis, draw, type Library, MARGINS, seriesColour, WIDTH } from './plot/draw.js';
import { placeLabels } from './plot/labels.js';
import { dotRadius, isDrawn, MOST_POINTS, type Range, rangeOf, roundStep, thinDots } from './plot/thin.js';

const INNER_WIDTH = WIDTH - MARGINS.marginLeft - MARGINS.marginRight;
const [LEAST_HEIGHT, MOST_HEIGHT] = [140, 300];
/** Room around the data, as a share of its span. */
const PADDING = 0.16;
const COLOURS = 6;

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

/** Rectangles, each centred on its point and coloured by its value. */
export interface MapCells {
  label: string;
  size: number;
  /** The same as `size` unless given. */
  height?: number;
  /** Colours step by 1, 2, 5, 10 and so on. */
  log?: boolean;
  values: readonly { x: number; y: number; value: number }[];
}

interface MapPlot {
  title: string;
  xLabel: string;
  yLabel: string;
  /** As in an image. */
  yDown?: boolean;
  cells?: MapCells;
  layers: readonly MapLayer[];
}

interface View {
  x: Range;
  /** From the bottom to the top. */
  y: Range;
  height: number;
}

const tipOf = ({ x, y, arrow = [0, 0] }: MapPoint): MapPoint => ({ x: x + arrow[0], y: y + arrow[1] });

function viewOf({ cells, layers, yDown }: MapPlot): View {
  const points = layers.flatMap((layer) => layer.points);
  const halves = { x: (cells?.size ?? 0) / 2, y: (cells?.height ?? cells?.size ?? 0) / 2 };
  const [across, up] = (['x', 'y'] as const).map((key) => {
    const edges = cells?.values.flatMap((cell) => [cell[key] - halves[key], cell[key] + halves[key]]) ?? [];
    const places = [...points, ...points.map(tipOf)].map((point) => point[key]).concat(edges);
    const [low, high] = rangeOf(places);
    // An axis on which all points agree must not set the scale.
    return {
      middle: (low + high) / 2,
      span: places.every((place) => place === places[0]) ? 0 : (high - low) * (1 + PADDING),
    };
  });
  const pixel = Math.max(across.span / INNER_WIDTH, up.span / MOST_HEIGHT) || 1 / INNER_WIDTH;
  const height = Math.max(LEAST_HEIGHT, Math.round(up.span / pixel));
  const around = (middle: number, pixels: number): Range => [
    middle - (pixels * pixel) / 2,
    middle + (pixels * pixel) / 2,
  ];
  return { x: around(across.middle, INNER_WIDTH), y: around(up.middle, yDown ? -height : height), height };
}

function colourScale({ label, log, values }: MapCells): ScaleOptions {
  const [low, high] = rangeOf(values.map(({ value }) => value));
  const scale: ScaleOptions = { label, scheme: 'viridis' };
  if (!(log && low > 0)) return { ...scale, type: 'quantize', n: 4, domain: [low, high] };
  const steps = [roundStep(low * 1.01)];
  while (steps.length < COLOURS && roundStep(steps[steps.length - 1] * 1.01) < high)
    steps.push(roundStep(steps[steps.length - 1] * 1.01));
  return { ...scale, type: 'threshold', domain: steps };
}

function cellMark({ rect }: Library, { size, height = size, values }: MapCells): Markish {
  const known = thinDots(values.filter(({ value }) => Number.isFinite(value)));
  // Cells that stand for several others are drawn larger.
  const growth =
    known.length < MOST_POINTS / 2
      ? 1
      : Math.sqrt(values.filter(({ value }) => Number.isFinite(value)).length / known.length);
  const [dx, dy] = [(size * growth) / 2, (height * growth) / 2];
  const boxes = known.map(({ x, y, value }) => ({ x1: x - dx, x2: x + dx, y1: y - dy, y2: y + dy, value }));
  return rect(boxes, { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2', fill: 'value', shapeRendering: 'crispEdges' });
}

function layerMarks(
  { arrow, dot, line }: Library,
  { points, joined }: MapLayer,
  colour: string,
  overCells: boolean,
): Markish[] {
  if (joined) return [line(evenlyChosen(points, MOST_POINTS), { x: 'x', y: 'y', stroke: colour, strokeWidth: 1.2 })];
  const kept = thinDots(points);
  const arrows = kept.filter((point) => point.arrow && isDrawn(tipOf(point)));
  const dense = arrows.length > 100;
  const ends = { x1: 'x', y1: 'y', x2: (point: MapPoint) => tipOf(point).x, y2: (point: MapPoint) => tipOf(point).y };
  const rim = overCells && { stroke: 'white', strokeWidth: 0.4 };
  return [
    dot(kept, { x: 'x', y: 'y', fill: colour, r: dense ? 0.6 : dotRadius(kept.length), ...rim }),
    arrow(arrows, { ...ends, stroke: colour, strokeWidth: dense ? 0.5 : 1.1, headLength: dense ? 0 : 7 }),
  ];
}

function labelMark({ text }: Library, layers: readonly MapLayer[], { x, y, height }: View): Markish {
  const [perX, perY] = [INNER_WIDTH / (x[1] - x[0]), height / (y[0] - y[1])];
  const named = layers
    .flatMap(({ points }) => points)
    .flatMap((point) =>
      point.label && isDrawn(point)
        ? [{ x: (point.x - x[0]) * perX, y: (point.y - y[1]) * perY, label: point.label }]
        : [],
    );
  const placed = placeLabels(named, INNER_WIDTH, height).map((one) => ({
    ...one,
    x: x[0] + one.x / perX,
    y: y[1] + one.y / perY,
  }));
  return text(placed, { x: 'x', y: 'y', text: 'label', fill: 'var(--ink)', stroke: 'var(--card)', strokeWidth: 4 });
}

export function map(plot: MapPlot): Html {
  const { title, layers } = plot;
  const cells = plot.cells?.values.some(({ value }) => Number.isFinite(value)) ? plot.cells : undefined;
  const view = viewOf(plot);
  // The first colour is blue, which is lost on the cells.
  const series = cells ? [{}, ...layers] : layers;
  return draw({
    title,
    series,
    options: (library) => ({
      height: view.height + MARGINS.marginTop + MARGINS.marginBottom,
      x: { ...axis(plot.xLabel), domain: view.x },
      y: { ...axis(plot.yLabel), domain: view.y, ticks: Math.round(view.height / 50) },
      ...(cells && { color: colourScale(cells) }),
      marks: [
        cells && cellMark(library, cells),
        ...layers.flatMap((layer) => layerMarks(library, layer, seriesColour(series.indexOf(layer)), !!cells)),
        labelMark(library, layers, view),
      ],
    }),
  });
}
