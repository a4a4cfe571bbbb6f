// What the decoder's counters say about the diodes and the light.
import { angleBetweenDirections } from '../math/directions.js';
import { median } from '../math/statistics.js';
import { DEGREE } from '../math/units.js';
import type { Problem } from '../model/diagnosis.js';
import type { RigDescription } from '../model/tracking.js';
import { type DiodeTally, share, type Tally, total } from './tally.js';
import { diodeNames, percent, stationName } from './words.js';

/** Fewer events than this are no evidence. */
export const FEWEST = 20;
/** Up to this many diodes share one view. On a larger rig some are always hidden by its own body. */
const SMALL_RIG = 8;
const SAME_WAY = 30 * DEGREE;
const DEAD_SHARE = 0.02;
/** Real rooms give up to 8 % of double hits and track well. */
const DOUBLE_HIT_SHARE = 0.1;
const LOST_SYNC_SHARE = 0.1;
const STRAY_SHARE = 0.25;
const LOSS_SHARE = 0.01;
/** On the emulated Pico, the diode whose DMA request is shared loses 5 to 7 % of its pulses. */
const SHARED_LOSS_SHARE = 0.15;

export const VERSION_2_REMEDY =
  'For version 2 stations, run pharos flash --front-end ts4231 --lighthouse 2 with TS4231 receivers, or pharos flash --rig lighthouse-deck with a Lighthouse deck.';

export const timingJitter = (evidence: string): Problem => ({
  code: 'timing-jitter',
  message: `The light has timing jitter: ${evidence}. Time the edges with a hardware timer's input capture, since interrupts and polling are too slow. If they are timed so already, look for noise on the receivers' supply.`,
});

export function invertedPolarity(diodes: readonly number[]): Problem {
  return {
    code: 'inverted-polarity',
    message: `The pulses of ${diodeNames(diodes)} are the dark gaps between the lights, so the polarity is inverted. Make the recorder time the other level: TS3633 and TS4231 outputs are low during light, and most op-amp circuits are high.`,
  };
}

/** Why no station was found. */
export function findNoStation({ diodes, strays }: Tally): Problem {
  const pulses = total(diodes, 'pulses');
  if (pulses < FEWEST) {
    return {
      code: 'no-light',
      message:
        "No light reaches the diodes. Switch a base station on and face the diodes to it, from 0.5 to 5 m; then check the diodes' power and wiring.",
    };
  }
  const inverted = diodes.filter((diode) => share(diode.overlong, diode.pulses) > 0.8);
  if (total(inverted, 'pulses') * 2 > pulses) return invertedPolarity(inverted.map(({ diode }) => diode));
  const causes =
    share(strays + total(diodes, 'overlong'), pulses) > 0.05
      ? 'Check the clock rate (--clock) and that this input reads the version of the station, and shade the diodes from sun and lamps.'
      : `The pulses are all short, as with version 2 light on a version 1 input, or with too high a clock rate (--clock). ${VERSION_2_REMEDY}`;
  return { code: 'no-sync', message: `The diodes see light, but not the rhythm of a base station. ${causes}` };
}

/** Diodes that stay silent while those that face the same way are lit. */
function deadDiodes(diodes: readonly DiodeTally[], rig?: RigDescription): number[] {
  const own = diodes.slice(0, rig?.sensors.length);
  const facesLike = (a: number, b: number): boolean => {
    const [first, second] = [rig?.sensors[a].normal, rig?.sensors[b].normal];
    return first && second ? angleBetweenDirections(first, second) < SAME_WAY : own.length <= SMALL_RIG;
  };
  const isDead = ({ diode, pulses }: DiodeTally): boolean => {
    const peers = own.filter((other) => other.diode !== diode && facesLike(diode, other.diode));
    const lit = peers.filter((peer) => peer.hits >= FEWEST);
    const enough = own.length <= SMALL_RIG ? lit.length > 0 : lit.length >= 3 && lit.length === peers.length;
    return enough && pulses < DEAD_SHARE * median(lit.map((peer) => peer.pulses));
  };
  return own.filter(isDead).map(({ diode }) => diode);
}

export function* findDiodeFaults({ diodes }: Tally, rig?: RigDescription, sharedDiode?: number): Generator<Problem> {
  const inverted = diodes.filter(({ overlong, pulses }) => overlong >= FEWEST && overlong > 0.8 * pulses);
  if (inverted.length > 0) yield invertedPolarity(inverted.map(({ diode }) => diode));
  const dead = deadDiodes(diodes, rig);
  if (dead.length > 0) {
    yield {
      code: 'dead-diode',
      message: `No pulses come from ${diodeNames(dead)}, while the others are lit: dead, unplugged or covered. Check power, ground and the signal wire, and that nothing shades the diode.`,
    };
  }
  const lossy = diodes.filter(
    ({ diode, lostEdges, pulses }) =>
      lostEdges >= FEWEST && lostEdges > (diode === sharedDiode ? SHARED_LOSS_SHARE : LOSS_SHARE) * pulses,
  );
  if (lossy.length > 0) {
    yield {
      code: 'lost-edges',
      message: `Many edges of ${diodeNames(lossy.map(({ diode }) => diode))} have no partner. Check for a loose or long signal wire, and for sunlight on the diode.`,
    };
  }
}

/** Many echoes upset the tracker in every way, so they are the likelier cause of whatever its counters suggest. */
export function blameEchoes({ diodes }: Tally, guesses: Problem[]): Problem[] {
  const doubled = share(total(diodes, 'doubleHits'), total(diodes, 'hits'));
  if (guesses.length === 0 || doubled <= DOUBLE_HIT_SHARE) return guesses;
  const message = `The light tracks poorly, and reflections are the likely cause: ${percent(doubled)} of all hits are a second one in the same sweep. Cover mirrors, glass and shiny surfaces near the rig.`;
  return [{ code: 'poor-fit', message }];
}

export function* findDisturbances(tally: Tally): Generator<Problem> {
  const { diodes, stations, strays, framingLosses, captureGaps } = tally;
  const doubled = diodes.filter(({ doubleHits, hits }) => doubleHits >= FEWEST && doubleHits > DOUBLE_HIT_SHARE * hits);
  if (doubled.length > 0) {
    const part = percent(share(total(doubled, 'doubleHits'), total(doubled, 'hits')));
    yield {
      code: 'reflections',
      message: `Reflections reach ${diodeNames(doubled.map(({ diode }) => diode))}: ${part} of the hits there are a second one in the same sweep. Cover mirrors, glass and shiny surfaces near the rig.`,
    };
  }
  for (const { station, syncs, lostSyncs } of stations) {
    const lost = share(lostSyncs, syncs + lostSyncs);
    if (lostSyncs < FEWEST || lost < LOST_SYNC_SHARE) continue;
    yield {
      code: 'lost-syncs',
      message: `${percent(lost)} of the syncs of ${stationName(station)} are lost, which makes its angles less exact. Move nearer to it, or turn the diodes towards it.`,
    };
  }
  if (strays >= FEWEST && strays > STRAY_SHARE * total(stations, 'sweeps')) {
    yield {
      code: 'stray-light',
      message: `${strays} pulses fit no station's rhythm. Shade the diodes from sun, lamps, remote controls and depth cameras, and give each station its own mode or channel.`,
    };
  }
  if (framingLosses > 2 && framingLosses > (LOSS_SHARE / 10) * total(diodes, 'pulses')) {
    yield {
      code: 'lost-bytes',
      message: `The deck's bytes lost their framing ${framingLosses} times. Check its serial wire and ground, and that the rate is 230400 baud.`,
    };
  }
  if (captureGaps > 0) {
    yield {
      code: 'board-fault',
      message: `The board fell behind and lost light ${captureGaps} times. Shorten what your own code does on it between poses.`,
    };
  }
}
