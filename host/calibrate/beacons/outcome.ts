// What a calibration says about each beacon.
import { rms } from '../../math/statistics.js';
import { distance, type Vector } from '../../math/vector.js';
import type { CalibratedBeacon } from '../../model/beacon-calibration.js';
import { fitPoints } from '../../solve/fit-points.js';
import type { Beacon } from '../../solve/resection/survey.js';
import type { Datum } from './datum.js';
import type { Network } from './network.js';
import type { Bundle } from './rays.js';

/** The anchors are in another frame than the beacons when a fit between them shrinks the corrections this much. */
const OTHER_FRAME = 3;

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
