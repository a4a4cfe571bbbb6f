import { type Pose, positionOf, rotationOf } from '../math/pose.js';
import { angleBetween, toRotationVector } from '../math/quaternion.js';
import { DEGREE, MILLIMETRE } from '../math/units.js';
import { distance, norm, scale, type Vector } from '../math/vector.js';
import { type MountCalibration, placeOfPair } from '../model/mount.js';
import { chart, histogram } from './chart.js';
import { display, type Html } from './html.js';
import { figures, heading, note, renderReport, table, verdict } from './page.js';

const MOST_NAMED_OUTLIERS = 10;

/** The summary for a terminal. */
export function describeMount(result: MountCalibration): string {
  const { pairs, outliers, sigma, inliers } = result;
  const pose = (values: Pose): string => values.map((value) => value.toFixed(6)).join(',');
  const sizes = (length: number, angle: number): string =>
    `${display(length / MILLIMETRE)} mm, ${display(angle / DEGREE)} degrees`;
  const named = outliers.slice(0, MOST_NAMED_OUTLIERS).map((index) => placeOfPair(pairs[index], index));
  const unknown = result.undetermined ? ', but unknown along the axis of rotation' : '';
  const more = outliers.length > named.length ? ', ...' : '';
  return [
    `headFromSource   ${pose(result.headFromSource)}`,
    `  uncertainty    ${sizes(Math.hypot(...sigma.position.filter(Number.isFinite)), norm(sigma.rotation))}${unknown}`,
    `worldFromSensor  ${pose(result.worldFromSensor)}`,
    ...(sigma.timeOffset === undefined
      ? []
      : [`time offset      ${result.timeOffset.toFixed(4)} s, head minus sensor`]),
    `RMS residual     ${sizes(result.rmsTranslation, result.rmsRotation)} over ${pairs.length} pairs`,
    `outliers         ${outliers.length}${outliers.length > 0 ? ` (${named.join(', ')}${more})` : ''}`,
    ...(outliers.length > 0 ? [`  RMS without    ${sizes(inliers.rmsTranslation, inliers.rmsRotation)}`] : []),
  ].join('\n');
}

function residualChart({ pairs, outliers }: MountCalibration, title: string, unit: string, sizes: Float64Array): Html {
  const start = pairs[0].t;
  const x = pairs.map(({ t }, index) => (t === undefined || start === undefined ? index : t - start));
  const rejected = new Set(outliers);
  const only = (wanted: boolean): Float64Array =>
    sizes.map((size, i) => (rejected.has(i) === wanted ? size : Number.NaN));
  return chart({
    title,
    x: { label: start === undefined ? 'pair' : 'time (s)' },
    y: { label: unit, log: outliers.length > 0 },
    series: [
      { label: 'pairs', x, y: only(false), dots: true },
      ...(outliers.length > 0 ? [{ label: 'outliers', x, y: only(true), dots: true }] : []),
    ],
  });
}

function convergenceChart({ history, method, headFromSource: last }: MountCalibration): Html {
  const x = history.map(({ round }) => round);
  const steps = history.slice(0, -1).map(({ headFromSource }) => headFromSource);
  return chart({
    title: `Convergence of the ${method === 'alternation' ? 'alternation' : 'reweighted least squares'}`,
    x: { label: 'round' },
    y: { label: 'distance of S from its last value', log: true },
    series: [
      { label: 'mm', x, y: steps.map((step) => distance(positionOf(step), positionOf(last)) / MILLIMETRE) },
      { label: 'degrees', x, y: steps.map((step) => angleBetween(rotationOf(step), rotationOf(last)) / DEGREE) },
    ],
  });
}

export function mountReport(result: MountCalibration): string {
  const { pairs, outliers, sigma, inliers } = result;
  const lengths = result.residuals.translation.map((length) => length / MILLIMETRE);
  const angles = result.residuals.rotation.map((angle) => angle / DEGREE);
  const row = (name: string, position: Vector, turn: Vector) => [
    name,
    ...scale(position, 1 / MILLIMETRE).map((length) => Number(length.toFixed(4))),
    ...scale(turn, 1 / DEGREE),
  ];
  const poseRow = (name: string, pose: Pose) => row(name, positionOf(pose), toRotationVector(rotationOf(pose)));
  const rejected = new Set(outliers);
  const worst = outliers.toSorted((a, b) => lengths[b] - lengths[a]);
  const offset =
    sigma.timeOffset === undefined
      ? []
      : [
          {
            label: 'Head minus sensor time',
            value: result.timeOffset.toFixed(4),
            unit: 's',
            detail: `± ${display(sigma.timeOffset * 1000)} ms`,
          },
        ];
  return renderReport('Mount calibration', [
    verdict(result),
    figures([
      {
        label: 'RMS translation',
        value: result.rmsTranslation / MILLIMETRE,
        unit: 'mm',
        detail: `${display(inliers.rmsTranslation / MILLIMETRE)} without outliers`,
      },
      {
        label: 'RMS rotation',
        value: result.rmsRotation / DEGREE,
        unit: '°',
        detail: `${display(inliers.rmsRotation / DEGREE)} without outliers`,
      },
      { label: 'Pairs', value: pairs.length, detail: `outliers: ${outliers.length}` },
      { label: 'Tightness', value: result.tightness / MILLIMETRE, unit: 'mm', detail: 'scatter of S among the pairs' },
      ...offset,
    ]),
    table(
      'R S T = M',
      ['', 'x (mm)', 'y (mm)', 'z (mm)', 'turn x (°)', 'turn y (°)', 'turn z (°)'],
      [
        poseRow('S, head from source', result.headFromSource),
        row('standard error of S', sigma.position, sigma.rotation),
        poseRow('M, world from sensor', result.worldFromSensor),
      ],
    ),
    heading('Residuals and convergence'),
    note(
      'The sensor stood still, so R S T should equal M in every pair. A pattern over time points to a slipping mount, a distorted field or a wrong clock.',
    ),
    residualChart(result, 'Translation residual', 'mm', lengths),
    residualChart(result, 'Rotation residual', 'degrees', angles),
    histogram({
      title: 'Translation residuals without the outliers',
      label: 'mm',
      values: lengths.filter((_, i) => !rejected.has(i)),
    }),
    convergenceChart(result),
    ...(worst.length > 0
      ? [
          table(
            'Outliers',
            ['where', 'mm', 'degrees'],
            worst.map((i) => [placeOfPair(pairs[i], i), lengths[i], angles[i]]),
          ),
        ]
      : []),
  ]);
}
