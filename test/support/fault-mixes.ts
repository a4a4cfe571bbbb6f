// Seeded scenes with random mixes of the faults of real light, and the poses in them that break the promise.
import { Random } from '../../host/math/random.js';
import { DEGREE } from '../../host/math/units.js';
import { makeScene } from '../../host/simulate/lighthouse/index.js';
import { trackScene } from './tracking.js';

const SETUPS = [
  { version: 1, stationCount: 1, motion: 'waved' },
  { version: 1, stationCount: 1, motion: 'random' },
  { version: 1, stationCount: 2, motion: 'walk' },
  { version: 1, stationCount: 2, motion: 'waved' },
  { version: 2, stationCount: 2, motion: 'walk' },
  { version: 2, stationCount: 2, motion: 'waved' },
];

/**
 * Each fault is present in a third of the scenes. Two are kept to where the light can show them: a scaled rig needs a
 * second station, and a turned station needs a second one and a rig as wide as the VRduino.
 */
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

/** The poses with no flag, and how many there were in all. */
export async function quietPoses(seed, seconds) {
  const scene = faultyScene(seed, seconds);
  const poses = await trackScene(scene, seconds).catch((error) => {
    if (error.name !== 'NoAnswerError') throw error;
    return [];
  });
  // Until a second station has been seen, the light holds no evidence of the rig's size.
  const from = scene.faults.rigScale ? (poses.find(({ hits }) => hits > 8)?.t ?? seconds) : 0;
  return { all: poses.length, quiet: poses.filter(({ t, flags }) => t >= from && flags.length === 0) };
}
