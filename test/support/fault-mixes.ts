// Seeded scenes with random mixes of the faults of real light, and the poses in them that break the promise.
import { positionOf } from '../../host/math/pose.js';
import { Random } from '../../host/math/random.js';
import { DEGREE, MILLIMETRE } from '../../host/math/units.js';
import { distance } from '../../host/math/vector.js';
import { makeScene } from '../../host/simulate/lighthouse/index.js';
import { quiet, trackScene } from './tracking.js';

const SETUPS = [
  { version: 1, stationCount: 1, motion: 'waved' },
  { version: 1, stationCount: 1, motion: 'random' },
  { version: 1, stationCount: 2, motion: 'walk' },
  { version: 1, stationCount: 2, motion: 'waved' },
  { version: 2, stationCount: 2, motion: 'walk' },
  { version: 2, stationCount: 2, motion: 'waved' },
];

/** Each fault is present in a third of the scenes. Only a second station can show a scaled rig or a turned station. */
export function faultyScene(seed, seconds) {
  const random = new Random(seed);
  const setup = SETUPS[seed % SETUPS.length];
  const stereo = setup.stationCount > 1;
  const upTo = (most) => random.uniform() * most;
  const faults = {};
  const maybe = (more) => random.uniform() < 1 / 3 && Object.assign(faults, more);
  maybe({ diodeError: upTo(5e-4) });
  maybe({ calibrationError: upTo(2e-3) });
  maybe({ echoShare: upTo(0.1) });
  maybe({ shadedShare: upTo(0.2) });
  maybe({ edgeDelay: upTo(2e-6) });
  if (setup.version === 1) maybe({ flashBias: upTo(25e-6) - 5e-6 });
  if (stereo) maybe({ rigScale: 0.95 + upTo(0.1) });
  if (stereo) maybe({ stationTurn: upTo(3 * DEGREE), bumpTime: upTo(seconds / 2) });
  // A hand covers some diodes, or all, for a part of every few seconds.
  const [period, share, covered] = [1 + upTo(4), upTo(0.3), 1 + Math.floor(upTo(15))];
  const hidden = (t, sensor) => t % period < period * share && t > period && (covered >> sensor) & 1;
  return { ...makeScene({ ...setup, seed, faults }), setup, ...(random.uniform() < 0.5 && { hidden }) };
}

export const isWrong = ({ mm, degrees }) => mm > 100 || degrees > 30;

/** In one sweep of fifty, a real deck in a sound room looks this much too large or too small. */
const DECK_SIZE_ERROR = 0.06;

/**
 * Whether the light holds no evidence against a wrong pose. A rig's size does not show until a second station has been
 * seen, and nor does a bump that came while the rig was not in full view of both. Where the rays then meet, such a bump
 * shows only in the rig's size, which the deck cannot measure.
 */
function blindSpotOf({ faults, setup, hidden, stations }, poses) {
  const stereoAfter = (start) => poses.find(({ t, hits }) => t > start && hits > 8)?.t ?? Infinity;
  const { bumpTime, stationTurn, rigScale } = faults;
  const isCovered = (t) => [0, 1, 2, 3].some((sensor) => hidden?.(t, sensor));
  const last = poses.findLast(({ t }) => t < bumpTime);
  const seen = last?.hits === 16 && bumpTime - last.t < 0.02 && ![0, 0.03, 0.06].some((t) => isCovered(bumpTime + t));
  return ({ t, mm, degrees, pose }) => {
    if (rigScale && t < stereoAfter(0)) return true;
    if (!stationTurn || seen || t < bumpTime || degrees > 30) return false;
    const range = Math.max(...stations.map((each) => distance(positionOf(each.worldFromStation), positionOf(pose))));
    return t < stereoAfter(bumpTime) || (setup.version === 2 && mm * MILLIMETRE < DECK_SIZE_ERROR * range);
  };
}

/** The poses with no flag, and how many there were in all. Each says whether it is `blind`. */
export async function quietPoses(seed, seconds) {
  const scene = faultyScene(seed, seconds);
  const poses = await trackScene(scene, seconds).catch((error) => {
    if (error.name !== 'NoAnswerError') throw error;
    return [];
  });
  const isBlind = blindSpotOf(scene, poses);
  return { all: poses.length, quiet: quiet(poses).map((pose) => ({ ...pose, blind: isWrong(pose) && isBlind(pose) })) };
}
