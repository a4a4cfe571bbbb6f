// Gottschalk and Hughes, section 4. Solve every frame against the beacons, move each beacon by the mean of its error
// vectors, and repeat.

import { IndexLists } from '../../solve/index-lists.js';
import { residualLengths } from '../../solve/least-squares/problem.js';
import { lenient } from '../../solve/resection/resector.js';
import { robustSigma } from '../../solve/robust-noise.js';
import type { Network } from './network.js';
import { meanErrorLength } from './rays.js';
import { select } from './selection.js';

/** Rounds end when no beacon moves by more than this share of the mean error vector. */
const SETTLED_SHARE = 0.002;

/** Starts from solved frames. Returns the mean length of the error vectors before each round, and after the last. */
export function backProject(network: Network, rounds: number): number[] {
  let bundles = select(network);
  const history = [meanErrorLength(bundles.filter(Boolean))];
  for (let round = 1; round <= rounds; round++) {
    const free = network.sound.filter((beacon) => network.points[beacon].held.length === 0);
    const longest = free.reduce((most, beacon) => Math.max(most, Math.hypot(...bundles[beacon].errorVector)), 0);
    if (longest <= SETTLED_SHARE * history[round - 1]) break;
    for (const beacon of free) network.points[beacon].move(bundles[beacon].errorVector);
    network.resect(lenient(worstBeaconNoise(network)));
    bundles = select(network);
    history.push(meanErrorLength(bundles.filter(Boolean)));
    network.report(`back-projecting: round ${round}, mean error vector ${history[round].toPrecision(4)}`);
  }
  return history;
}

/** Culling by the usual noise would silence the very sightings that pull a misplaced beacon home. */
function worstBeaconNoise(network: Network): number {
  const rows = network.usedRows();
  const errors = residualLengths(network.observations(rows));
  const places = IndexLists.byKey(
    rows.map((row) => network.survey.beacon[row]),
    network.points.length,
  );
  const errorsOf = (beacon: number): Float64Array => Float64Array.from(places.at(beacon), (place) => errors[place]);
  return network.sound.reduce((most, beacon) => Math.max(most, robustSigma(errorsOf(beacon), 2)), network.noise());
}
