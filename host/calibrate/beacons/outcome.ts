// What a calibration says about each beacon, and what about it should be doubted.
import { NoAnswerError } from '../../errors.js';
import { rms } from '../../math/statistics.js';
import { distance, type Vector } from '../../math/vector.js';
import type { CalibratedBeacon } from '../../model/beacon-calibration.js';
import { fitPoints } from '../../solve/fit-points.js';
import { listNames } from '../../solve/resection/names.js';
import { noiseWarnings } from '../../solve/resection/noise.js';
import type { Beacon } from '../../solve/resection/survey.js';
import type { Datum } from './datum.js';
import { type Network, REJECTED, USED } from './network.js';
import type { Bundle } from './rays.js';
import { FAULT_TEXTS } from './selection.js';

/** The anchors are in another frame than the beacons when a fit between them shrinks the corrections this much. */
const OTHER_FRAME = 3;
/** Shares of the sightings that, when rejected, call for a warning and for a refusal. */
const [MANY_REJECTED, TOO_MANY_REJECTED] = [0.2, 0.5];
/** A change in the size of the whole layout, as a logarithm, that no rough survey explains. */
const MOST_GROWTH = 0.1;

export interface Findings {
  network: Network;
  datum: Datum;
  beacons: readonly Beacon[];
  positions: Vector[];
  sigmas: Vector[];
  before: Bundle[];
  after: Bundle[];
}

export function describeBeacons(findings: Findings): CalibratedBeacon[] {
  const { network, datum, beacons, positions, sigmas, before, after } = findings;
  const carry = startsCarrier(findings);
  const seen = new Int32Array(beacons.length);
  for (const beacon of network.survey.beacon) seen[beacon]++;
  return beacons.map(({ name, position }, beacon) => {
    const [start, anchor, fault] = [carry(position), datum.anchors.get(beacon), network.faults[beacon]];
    const { errorLength, sightings, cone } = (fault ? before : after)[beacon];
    const common = { name, start, cone, errorLength, startErrorVector: before[beacon].errorVector };
    if (fault) return { ...common, position: anchor ?? start, flag: fault, sightings: seen[beacon] };
    return { ...common, position: positions[beacon], sigmas: sigmas[beacon], flag: anchor && 'anchor', sightings };
  });
}

/** Beacons left unmoved must still follow the rest when the anchors are in a frame of their own. */
function startsCarrier({ network, datum, beacons, positions }: Findings): (start: Vector) => Vector {
  const stay = (start: Vector): Vector => [...start];
  if (datum.anchors.size === 0) return stay;
  const { sound } = network;
  const [starts, ends] = [sound.map((beacon) => beacons[beacon].position), sound.map((beacon) => positions[beacon])];
  const fit = fitPoints(starts, ends, { freeScale: datum.hasFreeScale(sound) });
  return rms(starts.map((start, i) => distance(start, ends[i]))) > OTHER_FRAME * fit.rms ? fit.apply : stay;
}

/** Warnings. Throws when most sightings disagree with the result. */
export function doubtsAbout(network: Network, beacons: readonly CalibratedBeacon[]): string[] {
  const warnings = noiseWarnings(network.survey, network.noise());
  const rejected = network.count(REJECTED) / (network.count(REJECTED) + network.count(USED));
  const misfit = `${Math.round(100 * rejected)} % of the sightings do not fit. Check the cameras and the beacon names.`;
  if (rejected > TOO_MANY_REJECTED) throw new NoAnswerError(misfit);
  if (rejected > MANY_REJECTED) warnings.push(misfit);
  const placed = beacons.filter(({ sigmas }) => sigmas);
  const [starts, ends] = [placed.map(({ start }) => start), placed.map(({ position }) => position)];
  const growth = fitPoints(starts, ends, { freeScale: true }).scale;
  if (Math.abs(Math.log(growth)) > MOST_GROWTH) {
    warnings.push(
      `the result is ${growth.toPrecision(3)} times the size of the given beacons. Check that the cameras' positions are in the same unit (m or mm).`,
    );
  }
  for (const [fault, text] of Object.entries(FAULT_TEXTS)) {
    const names = beacons.filter(({ flag }) => flag === fault).map(({ name }) => name);
    if (names.length > 0) warnings.push(`beacon ${listNames(names)}: ${text}, and left unmoved.`);
  }
  return warnings;
}
