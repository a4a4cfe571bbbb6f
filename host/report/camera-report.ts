import { identityPose } from '../math/pose.js';
import { quantile } from '../math/statistics.js';
import { DEGREE } from '../math/units.js';
import type { CalibratedView, CameraCalibration } from '../model/camera-calibration.js';
import type { Camera, Intrinsics } from '../solve/resection/camera.js';
import { Projector, Triple } from '../solve/resection/projector.js';
import { chart, histogram } from './chart.js';
import { display, type Html } from './html.js';
import { magnification } from './magnification.js';
import { type MapLayer, type MapPoint, map } from './map.js';
import { figures, heading, note, renderReport, table, verdict } from './page.js';

const CURVE_POINTS = 50;
const IMAGE = { xLabel: 'u (px)', yLabel: 'v (px)', yDown: true };

type Corners = CalibratedView['corners'];

const rowsOf = ({ camera, sigmas }: CameraCalibration): string[][] =>
  Object.entries(sigmas).map(([name, sigma]) => [
    name,
    (camera[name as keyof Intrinsics] ?? 0).toPrecision(6),
    display(sigma),
  ]);

/** The summary for a terminal. */
export function summarizeCamera(result: CameraCalibration): string {
  return [
    `${result.corners} corners in ${result.views.length} views (${result.rejected} rejected) leave ${display(result.rms)} px RMS.`,
    ...rowsOf(result).map(([name, value, sigma]) => `${name.padEnd(5)}${value.padStart(13)} ± ${sigma}`),
  ].join('\n');
}

/** Out to the corner that is furthest from the axis. */
function distortionChart(camera: Camera, corners: Corners): Html {
  const projector = new Projector({ ...camera, p1: 0, p2: 0, rigFromCamera: identityPose() });
  const widest = quantile(
    corners.map(({ u, v }) => Math.acos(projector.direction(u, v)[2])),
    1,
  );
  const angles = Array.from({ length: CURVE_POINTS + 1 }, (_, i) => (widest * i) / CURVE_POINTS);
  const y = angles.map((angle) =>
    projector.project(new Triple(Math.sin(angle), 0, Math.cos(angle)))
      ? camera.fx * (projector.movedX - projector.x)
      : Number.NaN,
  );
  const axes = { x: { label: 'angle from the axis (°)' }, y: { label: 'outward shift (px)' } };
  const title = `Radial distortion, against an ideal ${camera.projection ?? 'pinhole'}`;
  return chart({ title, ...axes, series: [{ x: angles.map((angle) => angle / DEGREE), y }] });
}

function borderLayers({ coverage }: CameraCalibration): MapLayer[] {
  if (!coverage) return [];
  const { left, top, right, bottom } = coverage.border;
  const points = [left, right, right, left, left].map((x, i) => ({ x, y: i === 2 || i === 3 ? bottom : top }));
  return [{ label: coverage.borderGiven ? 'border' : 'border, estimated (give --size)', points, joined: true }];
}

function certaintyMap(result: CameraCalibration, corners: Corners): Html {
  const layers = [{ label: 'corners', points: corners.map(({ u, v }) => ({ x: u, y: v })) }, ...borderLayers(result)];
  if (!result.coverage) return map({ title: 'Coverage of the image', ...IMAGE, layers });
  const { border, sigmas } = result.coverage;
  const [size, height] = [
    (border.right - border.left) / sigmas[0].length,
    (border.bottom - border.top) / sigmas.length,
  ];
  const values = sigmas.flatMap((row, j) =>
    row.map((value, i) => ({ x: border.left + (i + 0.5) * size, y: border.top + (j + 0.5) * height, value })),
  );
  const cells = { label: 'uncertainty (px)', size, height, log: true, values };
  return map({ title: 'Coverage, and how sure each part of the image is', ...IMAGE, cells, layers });
}

export function cameraReport(result: CameraCalibration): string {
  const { camera, views, models = [] } = result;
  const corners = views.flatMap((view) => view.corners);
  const errors = corners.map(({ error }) => Math.hypot(...error));
  const reach = quantile(
    corners.map(({ u, v }) => Math.hypot(u - camera.cx, v - camera.cy)),
    1,
  );
  const factor = magnification(errors, reach / 10);
  const arrows = corners.map(
    ({ u, v, error }): MapPoint => ({ x: u, y: v, arrow: [factor * error[0], factor * error[1]] }),
  );
  const others = models
    .filter(({ model }) => model !== result.model)
    .map(({ model, rms }) => `${model}: ${display(rms)} px`);
  return renderReport('Camera calibration', [
    verdict(result),
    figures([
      { label: 'Lens model', value: result.model ?? 'radial', detail: others.join(', ') },
      { label: 'RMS error', value: result.rms, unit: 'px' },
      { label: 'Focal length', value: camera.fx, unit: 'px', detail: `± ${display(result.sigmas.fx)}` },
      { label: 'Corners', value: result.corners, detail: `in ${views.length} views; ${result.rejected} rejected` },
    ]),
    heading('Coverage and residuals'),
    note(
      'Add views where the image is least sure. Where it is blank, the model gives no ray at all. Errors that swirl or line up point to a bent target, or to a lens that the model does not describe.',
    ),
    certaintyMap(result, corners),
    map({
      title: `Errors, drawn ${display(factor)} times as long`,
      ...IMAGE,
      layers: [{ label: 'errors', points: arrows }, ...borderLayers(result)],
    }),
    distortionChart(camera, corners),
    histogram({ title: 'Errors of the corners used', label: 'error (px)', values: errors }),
    table('Intrinsics', ['', 'value', 'standard deviation'], rowsOf(result)),
    table(
      'Views, the worst first',
      ['view', 'RMS error (px)', 'corners'],
      views.toSorted((a, b) => b.rms - a.rms).map(({ view, rms, corners }) => [view, rms, corners.length]),
    ),
  ]);
}
