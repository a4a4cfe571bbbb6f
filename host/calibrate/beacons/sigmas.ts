import { NoAnswerError } from '../../errors.js';
import type { Vector } from '../../math/vector.js';
import { pointGauge } from '../../solve/least-squares/gauge.js';
import { Uncertainty } from '../../solve/least-squares/uncertainty.js';
import { listNames } from '../../solve/resection/names.js';
import type { Beacon } from '../../solve/resection/survey.js';
import type { Datum } from './datum.js';
import { JointAdjustment } from './joint.js';
import type { Network } from './network.js';

/**
 * Each beacon's standard deviations. Throws when the sightings leave some direction open.
 *
 * Back-projection stops short of the least-squares answer, by much more than its error vectors suggest. So its
 * uncertainty includes the distance to that answer, which moves the network there.
 */
export function sigmasOf(network: Network, datum: Datum, beacons: readonly Beacon[], stoppedShort: boolean): Vector[] {
  const { points } = network;
  const stated = points.map(({ values }) => [...values]);
  if (stoppedShort) {
    const adjustment = new JointAdjustment(network);
    adjustment.finish();
    adjustment.cull();
    if (!datum.holdsAnchors) datum.place(network.sound);
  }
  network.report('working out the uncertainties');
  const sound = network.sound.map((beacon) => points[beacon]);
  const gauge = datum.holdsAnchors ? undefined : pointGauge(sound, datum.hasFreeScale(network.sound));
  const uncertainty = new Uncertainty(network.problem(), { gauge });
  const names = new Map(points.map((point, beacon) => [point, beacons[beacon].name]));
  const loose = uncertainty.weakDirections().map(({ block }) => names.get(block) ?? '');
  if (loose.length > 0 || uncertainty.redundancy <= 0) {
    const which = loose.length > 0 ? `beacon ${listNames(loose)}` : 'the beacons';
    throw new NoAnswerError(
      `the sightings do not fix ${which}: there are too few, or groups of beacons are seen together through too few links. Record more frames that see across the whole set.`,
    );
  }
  return points.map((point, beacon) => {
    const shortfall = point.stepFrom(stated[beacon]);
    return uncertainty.sigmas(point).map((sigma, axis) => Math.hypot(sigma, shortfall[axis])) as Vector;
  });
}
