import { evenlyChosen } from '../math/evenly-chosen.js';
import { median, quantile } from '../math/statistics.js';
import { DEGREE, MILLIMETRE } from '../math/units.js';
import { distance, norm, subtract, type Vector } from '../math/vector.js';
import type { BeaconCalibration, CalibratedBeacon, TroubleSpot } from '../model/beacon-calibration.js';
import { principalAxes } from '../solve/principal-axes.js';
import { listNames } from '../solve/resection/names.js';
import { chart, histogram } from './chart.js';
import { display, type Html } from './html.js';
import { magnification } from './magnification.js';
import { type MapLayer, type MapPoint, map } from './map.js';
import { figures, heading, note, renderReport, table, verdict } from './page.js';

const GAUGES = {
  anchors: 'The anchors set the frame.',
  rigid: 'Nothing is anchored, so the frame is the best rigid fit to the given beacons.',
  similarity:
    'Nothing is anchored and no frame has two viewpoints, so frame and scale are the best fit to the given beacons.',
};
const SPACING_SAMPLE = 200;

const placedOf = ({ beacons }: BeaconCalibration): CalibratedBeacon[] => beacons.filter(({ sigmas }) => sigmas);
const sigmaMillimetres = ({ sigmas }: CalibratedBeacon): number => (sigmas ? norm(sigmas) / MILLIMETRE : Number.NaN);
const movedMillimetres = ({ position, start }: CalibratedBeacon): number => distance(position, start) / MILLIMETRE;
const placeOf = ({ position }: TroubleSpot): string => position.map((part) => part.toFixed(2)).join(', ');

/** Image errors have the unit of u and v. Such small ones are not pixels, but a photodiode's metres. */
const imageUnitOf = ({ rms }: BeaconCalibration): { unit: string; size: number } =>
  rms < 1e-4 ? { unit: 'mm, if u and v are in metres', size: MILLIMETRE } : { unit: 'in the unit of u and v', size: 1 };

/** The summary for a terminal. */
export function summarizeBeacons(result: BeaconCalibration): string {
  const placed = placedOf(result);
  const range = (values: number[]): string =>
    `median ${display(median(values))} mm, most ${display(quantile(values, 1))} mm`;
  return [
    `Placed ${placed.length} of ${result.beacons.length} beacons from ${result.sightings} sightings in ${result.frames} frames (${result.rejected} rejected, ${result.unused} unused).`,
    `image error  ${display(result.rms)} RMS`,
    `moved        ${range(placed.map(movedMillimetres))}`,
    `uncertainty  ${range(placed.map(sigmaMillimetres))}`,
    GAUGES[result.gauge],
    ...result.troubleSpots.map((spot) => `Near ${placeOf(spot)} (beacon ${listNames(spot.beacons)}): ${spot.advice}.`),
  ].join('\n');
}

/** The beacons as seen along the world axis that is nearest to the normal of their best plane. */
class Plan {
  private readonly axes: number[];
  /** The usual distance from a beacon to its nearest neighbour. */
  private readonly spacing: number;

  constructor(private readonly beacons: readonly CalibratedBeacon[]) {
    const positions = beacons.map(({ position }) => position);
    const normal = principalAxes(positions).axes[2].map(Math.abs);
    this.axes = [0, 1, 2].filter((axis) => axis !== normal.indexOf(Math.max(...normal)));
    const nearest = (one: Vector): number =>
      positions.reduce((least, other) => Math.min(least, distance(one, other) || least), Number.MAX_VALUE);
    this.spacing = median(evenlyChosen(positions, SPACING_SAMPLE).map(nearest));
  }

  point(position: Vector, label?: string): MapPoint {
    return { x: position[this.axes[0]], y: position[this.axes[1]], label };
  }

  colours(title: string, label: string, value: (beacon: CalibratedBeacon) => number, layers: MapLayer[] = []): Html {
    const values = this.beacons.map((beacon) => ({ ...this.point(beacon.position), value: value(beacon) }));
    return map({ title, ...this.labels(), cells: { label, size: 0.7 * this.spacing, values }, layers });
  }

  arrows(title: string, vectorOf: (beacon: CalibratedBeacon) => Vector): Html {
    const flat = this.beacons.map((beacon) => this.point(vectorOf(beacon)));
    const factor = magnification(
      flat.map(({ x, y }) => Math.hypot(x, y)),
      2 * this.spacing,
    );
    const points = this.beacons.map(
      ({ start, name }, i): MapPoint => ({
        ...this.point(start, name),
        arrow: [factor * flat[i].x, factor * flat[i].y],
      }),
    );
    return map({ title: `${title}, drawn ${display(factor)} times as long`, ...this.labels(), layers: [{ points }] });
  }

  private labels(): { xLabel: string; yLabel: string } {
    const [xLabel, yLabel] = this.axes.map((axis) => `${'xyz'[axis]} (m)`);
    return { xLabel, yLabel };
  }
}

function coverage(result: BeaconCalibration, plan: Plan): Html[] {
  const { beacons, troubleSpots } = result;
  const unmoved = beacons.filter(({ sigmas }) => !sigmas).map(({ position }) => plan.point(position));
  const spots = troubleSpots.map(({ position }, index) => plan.point(position, `spot ${index + 1}`));
  const layers = [
    { label: 'collect more here', points: spots },
    { label: 'left unmoved', points: unmoved },
  ].filter(({ points }) => points.length > 0);
  return [
    heading('Coverage, and where to collect more'),
    plan.colours('Coverage', 'sightings', ({ sightings }) => sightings, layers),
    plan.colours('Uncertainty', 'mm', sigmaMillimetres),
    table(
      'Where to collect more, the most pressing first',
      ['spot', 'near (m)', 'beacons', 'what to do'],
      troubleSpots.map((spot, index) => [index + 1, placeOf(spot), listNames(spot.beacons), spot.advice]),
    ),
  ];
}

function errorVectors(plan: Plan): Html[] {
  return [
    heading('Error vectors'),
    note(
      'An error vector runs from a beacon to the nearest point of a ray that saw it. Poses bend towards misplaced beacons, so these vectors understate how far a beacon is off.',
    ),
    plan.arrows('Mean error vectors at the start', ({ startErrorVector }) => startErrorVector),
    plan.colours('Mean length of the error vectors at the end', 'mm', ({ errorLength }) => errorLength / MILLIMETRE),
    plan.arrows('Corrections', ({ position, start }) => subtract(position, start)),
    plan.colours('Length of the corrections', 'mm', movedMillimetres),
  ];
}

function convergence(result: BeaconCalibration): Html[] {
  const { method, history, errors } = result;
  const image = imageUnitOf(result);
  const [step, label, unit] =
    method === 'joint'
      ? ['step', `image error (${image.unit})`, image.size]
      : ['round', 'mean error vector (mm)', MILLIMETRE];
  return [
    heading('Convergence and residuals'),
    chart({
      title: 'Convergence',
      x: { label: step },
      y: { label, log: true },
      series: [{ y: history.map((value) => value / unit) }],
    }),
    histogram({
      title: 'Image errors of the sightings used',
      label: image.unit,
      values: errors.map((error) => error / image.size),
    }),
  ];
}

export function beaconsReport(result: BeaconCalibration): string {
  const { beacons } = result;
  const placed = placedOf(result);
  const plan = new Plan(beacons);
  const worstFirst = [
    ...beacons.filter(({ sigmas }) => !sigmas),
    ...placed.toSorted((a, b) => sigmaMillimetres(b) - sigmaMillimetres(a)),
  ];
  return renderReport('Beacon calibration', [
    verdict(result),
    figures([
      { label: 'Beacons placed', value: placed.length, detail: `of ${beacons.length}` },
      { label: 'Median uncertainty', value: median(placed.map(sigmaMillimetres)), unit: 'mm' },
      { label: 'RMS image error', value: result.rms / imageUnitOf(result).size, detail: imageUnitOf(result).unit },
      { label: 'Mean error vector', value: result.errorVector / MILLIMETRE, unit: 'mm' },
      { label: 'Sightings', value: result.sightings, detail: `${result.rejected} rejected, ${result.unused} unused` },
    ]),
    note(GAUGES[result.gauge]),
    ...coverage(result, plan),
    ...errorVectors(plan),
    ...convergence(result),
    table(
      'Beacons, the least certain first',
      ['beacon', 'uncertainty (mm)', 'moved (mm)', 'sightings', 'cone (°)', 'flag'],
      worstFirst.map((one) => [
        one.name,
        sigmaMillimetres(one),
        movedMillimetres(one),
        one.sightings,
        one.cone / DEGREE,
        one.flag ?? '',
      ]),
    ),
  ]);
}
