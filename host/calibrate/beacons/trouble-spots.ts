// Where to collect more: the beacons that are worst off, gathered into a few places.
import { median } from '../../math/statistics.js';
import { centroid, distance } from '../../math/vector.js';
import type { CalibratedBeacon, TroubleSpot } from '../../model/beacon-calibration.js';
import { principalAxes } from '../../solve/principal-axes.js';

const MOST_SPOTS = 8;
/** How many times the median makes an uncertainty or an error vector unusual. */
const UNUSUAL = 3;
/** A spot's radius, in standard deviations of the beacons' layout. */
const SPOT_RADIUS = 0.5;

const ADVICE = {
  more: 'collect more sightings',
  wider: 'collect sightings from other directions',
  across: 'collect frames that see these beacons together with the rest',
  again: 'the rays do not meet: check the names, and collect again while moving slowly',
};

const sigmaOf = ({ sigmas }: CalibratedBeacon): number => Math.hypot(...(sigmas ?? []));

export function troubleSpots(beacons: readonly CalibratedBeacon[]): TroubleSpot[] {
  const placed = beacons.filter(({ sigmas, flag }) => sigmas && flag !== 'anchor');
  const usualSigma = median(placed.map(sigmaOf));
  const usualError = median(placed.map(({ errorLength }) => errorLength));
  const usualCone = median(placed.map(({ cone }) => cone));
  const adviceFor = (beacon: CalibratedBeacon): string | undefined => {
    if (beacon.flag === 'unconnected') return ADVICE.across;
    if (beacon.flag === 'narrow-cone') return ADVICE.wider;
    if (beacon.flag === 'seldom-seen') return ADVICE.more;
    if (beacon.flag === 'inconsistent' || beacon.errorLength > UNUSUAL * usualError) return ADVICE.again;
    if (!(sigmaOf(beacon) > UNUSUAL * usualSigma)) return undefined;
    return beacon.cone < usualCone / 2 ? ADVICE.wider : ADVICE.more;
  };
  const radius = SPOT_RADIUS * principalAxes(beacons.map(({ position }) => position)).spreads[0];
  const urgency = (beacon: CalibratedBeacon): number => (beacon.sigmas ? sigmaOf(beacon) : Number.MAX_VALUE);
  const worstFirst = beacons.toSorted((a, b) => urgency(b) - urgency(a));
  let left = worstFirst.filter(adviceFor);
  // Even a good calibration has a weakest place.
  if (left.length === 0) left = worstFirst.slice(0, 1);
  const spots: TroubleSpot[] = [];
  while (left.length > 0 && spots.length < MOST_SPOTS) {
    const [first] = left;
    const advice = adviceFor(first);
    const near = new Set(
      left.filter((one) => adviceFor(one) === advice && distance(one.position, first.position) <= radius),
    );
    const position = centroid([...near].map((one) => one.position));
    spots.push({ position, beacons: [...near].map(({ name }) => name), advice: advice ?? ADVICE.more });
    left = left.filter((one) => !near.has(one));
  }
  return spots;
}
