// The frames of a real Lighthouse deck, turned back into the beams that made them.

import { inputFrom } from '../../../../host/formats/io/input.js';
import { identityPose, positionOf, rotationOf } from '../../../../host/math/pose.js';
import { angleBetween } from '../../../../host/math/quaternion.js';
import { mean } from '../../../../host/math/statistics.js';
import { distance } from '../../../../host/math/vector.js';
import { BEAM_BITS_PER_SECOND, beamWord } from '../../../../host/simulate/lighthouse/beam-words.js';
import { DECK_LEAD_SECONDS, edgesOfHits } from '../../../../host/simulate/lighthouse/lines.js';
import { CODE_LENGTH, POLYNOMIAL_COUNT } from '../../../../shared/lighthouse/v2/coded/beam-code.js';
import { DECK_HZ, realDeckFrames } from '../../../board/real-light.js';
import { linesInput, tracked } from './playing.js';

/** Frames either side, and bits either side of the place that a frame's time gives it. */
const NEIGHBOURS = 12;
const SHIFTS = [0, 1, -1, 2, -2];
/** One real word in six has a wrong bit or two. */
const MOST_WRONG_BITS = 2;

const SWEEP_SECONDS = 1e-3;
const WRAP_SECONDS = 2 ** 24 / DECK_HZ;

const onesIn = (word) => (word === 0 ? 0 : 1 + onesIn(word & (word - 1)));

function framesOf(file, seconds) {
  return realDeckFrames(file, seconds)
    .filter(({ bytes }) => bytes.readUIntLE(3, 3) <= CODE_LENGTH)
    .map(({ time, bytes }) => ({
      time,
      sensor: bytes[0] & 3,
      code: bytes[0] >> 2,
      width: bytes.readUInt16LE(1) / DECK_HZ,
      offset: bytes.readUIntLE(3, 3),
      word: bytes.readUIntLE(6, 3),
    }))
    .sort((a, b) => a.time - b.time);
}

/** The code and step that fit a frame's word best, among the turns that its neighbours' offsets give. */
function placeOf({ time, word }, neighbours) {
  let best = { wrong: MOST_WRONG_BITS + 1 };
  for (const { code, offset, time: provedAt } of neighbours) {
    const due = offset + Math.round((time - provedAt) * BEAM_BITS_PER_SECOND);
    if (offset === 0 || code >= POLYNOMIAL_COUNT || due < 0 || due > CODE_LENGTH) continue;
    for (const shift of SHIFTS) {
      // A turn that only one frame vouches for may be a wrong label, so the lowest channel wins a tie.
      const wrong = onesIn(beamWord(code, due + shift) ^ word) + code / 100;
      if (wrong < best.wrong) best = { wrong, code, step: due + shift };
    }
  }
  return best;
}

/**
 * In time order, each with its real edge and width, and with the code that its own 17 bits belong to. Bits that fit no
 * turn become a scrap of some other code, which is noise. None of this uses a decoder of ours.
 */
export function deckHits(file, seconds) {
  const frames = framesOf(file, seconds);
  const hits = frames.map((frame, at) => {
    const { time, sensor, width, word } = frame;
    const { code, step = word } = placeOf(frame, frames.slice(Math.max(at - NEIGHBOURS, 0), at + NEIGHBOURS));
    const turnStart = time - step / BEAM_BITS_PER_SECOND + DECK_LEAD_SECONDS;
    return { time, width, sensor, code: code ?? at % POLYNOMIAL_COUNT, turnStart, damaged: code === undefined };
  });
  // The deck rounds each frame's place to a whole bit, but a beam has one code for all the diodes that it crosses.
  return hits.map((hit, at) => {
    const isAlike = ({ time, code, turnStart }) =>
      code === hit.code && Math.abs(time - hit.time) < SWEEP_SECONDS && Math.abs(turnStart - hit.turnStart) < 1e-6;
    const sweep = hits.slice(Math.max(at - NEIGHBOURS, 0), at + NEIGHBOURS).filter(isAlike);
    return { ...hit, turnStart: mean(sweep.map(({ turnStart }) => turnStart)) };
  });
}

/** The same light tracked from the deck's bytes and from lines, and how far apart their poses are at the same instants. */
export async function againstDeck(file, seconds) {
  const frames = realDeckFrames(file, seconds);
  const bytes = () => inputFrom('deck.bin', [Buffer.concat(frames.map((frame) => frame.bytes))]);
  const edges = edgesOfHits(deckHits(file, seconds), { dataLines: [2] });
  // Without a file, the world is the station that gives the first fix, which need not be the same one.
  const options = { rig: 'lighthouse-deck', stations: [{ key: 0, version: 2, worldFromStation: identityPose() }] };
  const [deck, lines] = [await tracked(bytes(), options), await tracked(linesInput(edges), options)];
  const key = (t) => Math.round(t * 1e5);
  const shift = Math.round((lines.poses.at(-1).t - deck.poses.at(-1).t) / WRAP_SECONDS) * WRAP_SECONDS;
  const byTime = new Map(deck.poses.map(({ t, pose }) => [key(t + shift), pose]));
  const pairs = lines.poses.flatMap(({ t, pose }) => (byTime.has(key(t)) ? [[pose, byTime.get(key(t))]] : []));
  const distances = pairs.map(([a, b]) => distance(positionOf(a), positionOf(b)));
  return { deck, lines, distances, angles: pairs.map(([a, b]) => angleBetween(rotationOf(a), rotationOf(b))) };
}
