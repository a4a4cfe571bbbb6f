import { quantile } from '../math/statistics.js';
import type { CameraCalibration } from '../model/camera-calibration.js';
import type { Intrinsics } from '../solve/resection/camera.js';
import { chart, histogram } from './chart.js';
import { display, type Html } from './html.js';
import { magnification } from './magnification.js';
import { type MapPoint, map } from './map.js';
import { figures, heading, note, renderReport, table, warnings } from './page.js';

const CURVE_POINTS = 50;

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
    ...rowsOf(result).map(([name, value, sigma]) => `${name.padEnd(5)}${value.padStart(11)} ± ${sigma}`),
  ].join('\n');
}

function distortionChart({ fx, k1, k2 }: Intrinsics, reach: number): Html {
  const x = Array.from({ length: CURVE_POINTS + 1 }, (_, i) => (reach * i) / CURVE_POINTS);
  const y = x.map((radius) => radius * (k1 * (radius / fx) ** 2 + k2 * (radius / fx) ** 4));
  const axes = { x: { label: 'distance from the centre (px)' }, y: { label: 'outward shift (px)' } };
  return chart({ title: 'Radial distortion, as far out as the corners reach', ...axes, series: [{ x, y }] });
}

export function cameraReport(result: CameraCalibration): string {
  const { camera, views } = result;
  const corners = views.flatMap((view) => view.corners);
  const errors = corners.map(({ error }) => Math.hypot(...error));
  const reach = quantile(
    corners.map(({ u, v }) => Math.hypot(u - camera.cx, v - camera.cy)),
    1,
  );
  const factor = magnification(errors, reach / 10);
  const places = corners.map(({ u, v }): MapPoint => ({ x: u, y: -v }));
  const arrows = corners.map(
    ({ error }, i): MapPoint => ({ ...places[i], arrow: [factor * error[0], -factor * error[1]] }),
  );
  const image = { xLabel: 'u (px)', yLabel: '-v (px)' };
  const centre = { label: 'centre', points: [{ x: camera.cx, y: -camera.cy }] };
  return renderReport('Camera calibration', [
    figures([
      { label: 'RMS error', value: result.rms, unit: 'px' },
      { label: 'Focal length', value: camera.fx, unit: 'px', detail: `± ${display(result.sigmas.fx)}` },
      { label: 'Views', value: views.length },
      { label: 'Corners', value: result.corners, detail: `${result.rejected} rejected` },
    ]),
    warnings(result.warnings),
    table('Intrinsics', ['', 'value', 'standard deviation'], rowsOf(result)),
    heading('Coverage and residuals'),
    note(
      'The model holds only where corners were seen. Errors that swirl or line up point to a bent target, or to a lens that k1 and k2 do not describe.',
    ),
    map({ title: 'Coverage of the image', ...image, layers: [{ label: 'corners', points: places }, centre] }),
    map({ title: `Errors, drawn ${display(factor)} times as long`, ...image, layers: [{ points: arrows }] }),
    distortionChart(camera, reach),
    histogram({ title: 'Errors of the corners used', label: 'px', values: errors }),
    table(
      'Views, the worst first',
      ['view', 'RMS error (px)', 'corners'],
      views.toSorted((a, b) => b.rms - a.rms).map(({ view, rms, corners }) => [view, rms, corners.length]),
    ),
  ]);
}
