// Which beacons the sightings can place. One that they cannot is flagged, and its sightings are left out, since a
// beacon held in a wrong place would bend the rest.
import { NoAnswerError } from '../../errors.js';
import { median } from '../../math/statistics.js';
import { DEGREE } from '../../math/units.js';
import type { BeaconFault } from '../../model/beacon-calibration.js';
import { connectedGroups, IndexLists } from '../../solve/index-lists.js';
import { type Network, REJECTED, UNUSED, USED } from './network.js';
import { type Bundle, bundlesOf } from './rays.js';

/** Two frames place a beacon, and a third shows whether one of them was an outlier. */
const FEWEST_FRAMES = 3;
/** For each parameter of a frame: four sightings for a pose, and eight for a moving one. */
const FEWEST_NUMBERS = 4 / 3;
/**
 * A long lens does well with a cone that is useless to a wide one. So a cone is too narrow when it is a small share of
 * the median beacon's, or when the poses' own jitter could have made it: a rig at rest seems to span two deviations.
 */
const NARROW_CONE = { least: 0.1 * DEGREE, share: 1 / 40, deviations: 5 };

export const FAULT_TEXTS: Record<BeaconFault, string> = {
  'seldom-seen': `seen too seldom (in fewer than ${FEWEST_FRAMES} usable frames)`,
  'narrow-cone': 'seen from too narrow a cone',
  inconsistent: 'inconsistent (most of the sightings are outliers)',
  unconnected: 'never seen together with the rest',
};

/** Flags beacons and drops frames until every one that is left has enough. Returns each beacon's last rays. */
export function select(network: Network, noise = 0): Bundle[] {
  const last: Bundle[] = [];
  for (let changed = true; changed; ) {
    dropThinFrames(network);
    const [bundles, rejected] = [bundlesOf(network), rejectedCounts(network)];
    const narrowest = narrowestCone(bundles, noise * network.turnSpread);
    changed = false;
    for (const beacon of network.sound) {
      last[beacon] = bundles[beacon];
      network.faults[beacon] = faultOf(bundles[beacon], rejected[beacon], narrowest);
      if (network.faults[beacon] && bundles[beacon].sightings > 0) changed = true;
    }
  }
  if (network.sound.length > 0) return last;
  const cause = network.faults.includes('narrow-cone') ? 'narrow-cone' : 'seldom-seen';
  throw new NoAnswerError(
    `no beacon can be placed: they are ${FAULT_TEXTS[cause]}. Record more frames, of four or more sightings each, from places further apart.`,
  );
}

function narrowestCone(bundles: readonly Bundle[], jitter: number): number {
  const { least, deviations, share } = NARROW_CONE;
  const usual = median(bundles.filter(({ frames }) => frames >= FEWEST_FRAMES).map(({ cone }) => cone));
  return Math.max(least, deviations * jitter, share * usual);
}

function faultOf({ frames, sightings, cone }: Bundle, rejected: number, narrowest: number): BeaconFault | undefined {
  if (rejected > sightings && rejected >= FEWEST_FRAMES) return 'inconsistent';
  if (frames < FEWEST_FRAMES) return 'seldom-seen';
  return cone < narrowest ? 'narrow-cone' : undefined;
}

/** In frames that have a pose: a frame that fits badly as a whole says nothing against one beacon. */
function rejectedCounts({ states, survey, points, frames, frameOf }: Network): Int32Array {
  const counts = new Int32Array(points.length);
  for (let row = 0; row < states.length; row++) {
    if (states[row] === REJECTED && frames[frameOf[row]]) counts[survey.beacon[row]]++;
  }
  return counts;
}

/** A frame with few more numbers than its own pose needs says little about the beacons. */
function dropThinFrames({ survey, states, faults, frames }: Network): void {
  frames.forEach((pose, frame) => {
    if (!pose) return;
    const used = survey.rowsOf(frame).filter((row) => states[row] === USED);
    const sound = used.filter((row) => !faults[survey.beacon[row]]);
    const enough = 2 * sound.length >= FEWEST_NUMBERS * pose.size && survey.countBeacons(sound) >= 3;
    for (const row of used) states[row] = UNUSED;
    if (enough) for (const row of sound) states[row] = USED;
    else frames[frame] = undefined;
  });
}

/** The sound beacons, in the groups that frames tie together, the largest first. */
export function groupsOf({ survey, states, faults, points }: Network): number[][] {
  const beaconsOfFrame = IndexLists.build(survey.frameCount, (frame, add) => {
    for (const row of survey.rowsOf(frame)) if (states[row] === USED) add(survey.beacon[row]);
  });
  return connectedGroups(beaconsOfFrame, points.length)
    .filter(([beacon]) => !faults[beacon])
    .map((group) => group.sort((a, b) => a - b))
    .sort((a, b) => b.length - a.length);
}
