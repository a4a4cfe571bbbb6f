// Checks a stations file against the light: two stations that see the rig at once must see it in one place.

import type { Station, StationTable } from '../../shared/lighthouse/station.js';
import { movedStation } from '../findings/pose-findings.js';
import { type Pose, poseOfTransform, positionOf, transformPoint } from '../math/pose.js';
import { quantile } from '../math/statistics.js';
import { MILLIMETRE } from '../math/units.js';
import { centroid, cross, distance, dot, norm, subtract, unit, type Vector } from '../math/vector.js';
import { describeStation } from '../model/core.js';
import type { Problem } from '../model/diagnosis.js';
import type { RigDescription } from '../model/tracking.js';

/** Where one station sees the rig. */
export interface Sighting {
  slot: number;
  stationFromRig: Pose;
}

/** With real, working stations files, the two rays typically pass 2 to 7 mm from each other. */
const ACROSS_TOLERANCE = 0.015;
/** The error in one station's measure of the rig's size: a share of the size, and an angle. */
const SIZE_DOUBT = 0.03;
const ANGLE_DOUBT = 3e-4;
const FEWEST_MOMENTS = 5;
/** Motion between the two stations' sweeps only adds to a gap, so the calmer moments are the ones to trust. */
const CALM_SHARE = 0.25;

interface Disagreement {
  gap: number;
  /** The gap over what is allowed. */
  excess: number;
}

/** A station knows the direction to the rig well and its range poorly, so the two parts of a gap are weighed apart. */
function disagreement(table: StationTable, rig: RigDescription, pair: Sighting[]): Disagreement {
  const points = rig.sensors.map(({ position }) => position);
  const centre = centroid(points);
  const size = 2 * Math.max(...points.map((point) => distance(point, centre)));
  const [first, second] = pair.map(({ slot, stationFromRig }) => {
    const worldFromStation = poseOfTransform(table.slots[slot].worldFromStation);
    const place = transformPoint(worldFromStation, transformPoint(stationFromRig, centre));
    const ray = subtract(place, positionOf(worldFromStation));
    return { place, ray, rangeDoubt: norm(ray) * (SIZE_DOUBT + (norm(ray) * ANGLE_DOUBT) / size) };
  });
  const gap: Vector = subtract(first.place, second.place);
  const across = Math.abs(dot(gap, unit(cross(first.ray, second.ray)))) || 0;
  const whole = norm(gap) / (ACROSS_TOLERANCE + first.rangeDoubt + second.rangeDoubt);
  return whole > 1 ? { gap: norm(gap), excess: whole } : { gap: across, excess: across / ACROSS_TOLERANCE };
}

export function* findMovedStations(
  table: StationTable,
  rig: RigDescription,
  moments: Sighting[][],
): Generator<Problem> {
  const placed = table.slots.flatMap((station, slot) => (station.placed ? slot : []));
  const describe = (station: Station) => describeStation(station, station.key);
  for (const slots of placed.flatMap((second, at) => placed.slice(0, at).map((first) => [first, second]))) {
    const pairs = moments.map((sightings) => sightings.filter(({ slot }) => slots.includes(slot)));
    const found = pairs.filter((pair) => pair.length === 2).map((pair) => disagreement(table, rig, pair));
    const typical = (key: keyof Disagreement): number =>
      quantile(
        found.map((one) => one[key]),
        CALM_SHARE,
      );
    if (found.length < FEWEST_MOMENTS || typical('excess') <= 1) continue;
    const stations = slots.map((slot) => describe(table.slots[slot]));
    yield movedStation(stations, `they see the rig ${(typical('gap') / MILLIMETRE).toFixed(0)} mm apart`);
  }
}
