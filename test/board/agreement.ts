// Comparing the board's poses with those that `track` finds in the same light.
import { inputFrom } from '../../host/formats/io/input.js';
import { positionOf, rotationOf } from '../../host/math/pose.js';
import { angleBetween } from '../../host/math/quaternion.js';
import { distance } from '../../host/math/vector.js';
import { track } from '../../host/track/track.js';
import { HERTZ } from './chip/clock.js';
import { cyclesOf } from './parts/light.js';

/**
 * What float32 rounding may cost. Four diodes a few centimetres apart and 3 m away turn an angle's rounding of 0.1
 * microradians into about 0.02 mm along the line of sight, and on the deck into 0.1 mrad of tilt (both measured).
 * The noise of the light is 300 times greater.
 */
export const TOLERANCE = { metres: 100e-6, radians: 300e-6 };
/** Poses this close in time are of one sweep. The board prints whole microseconds. */
const SAME_INSTANT_SECONDS = 1.5e-6;

/** The pulse file of exactly the edges that `shine` plays, in ticks of the chip's clock. */
export function pulseFile(pulses) {
  const row = ({ time, sensor, seconds }) =>
    `${cyclesOf(time)},${sensor},${cyclesOf(time + seconds) - cyclesOf(time)}\n`;
  return `timestamp,sensor,length\n${pulses.map(row).join('')}`;
}

export const deckFile = (frames) => Buffer.concat(frames.map(({ bytes }) => bytes));

/** Unless told to read ahead, `track` learns each station's calibration when the board does. */
export async function trackContent(content, options) {
  const poses = [];
  const input = inputFrom('the light', [Buffer.from(content)]);
  for await (const pose of track(input, { clock: HERTZ, readAhead: false, ...options })) poses.push(pose);
  return poses;
}

/** Pairs the poses between two times of the light. The board may have `extra` ones, or be `missing` some. */
export function compare(boardPoses, hostPoses, { from = 0, to }) {
  const [board, host] = [boardPoses, hostPoses].map((poses) => poses.filter(({ t }) => t > from && t < to));
  const result = { paired: 0, metres: 0, radians: 0 };
  for (const { t, pose } of board) {
    const twin = host.find((other) => Math.abs(other.t - t) < SAME_INSTANT_SECONDS)?.pose;
    if (!twin) continue;
    result.paired++;
    result.metres = Math.max(result.metres, distance(positionOf(pose), positionOf(twin)));
    result.radians = Math.max(result.radians, angleBetween(rotationOf(pose), rotationOf(twin)));
  }
  return { ...result, extra: board.length - result.paired, missing: host.length - result.paired };
}
