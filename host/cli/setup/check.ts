// The last step: what the board itself now says of two places whose answer is known.
import { rename } from 'node:fs/promises';
import { showLength } from '../../calibrate/lighthouse/show.js';
import { MILLIMETRE } from '../../math/units.js';
import { distance } from '../../math/vector.js';
import { doubtful, failed, good, type Reason } from '../../solve/verdict/verdict.js';
import { captureRests, type Room } from './rests.js';
import { fileOf, type Session } from './session.js';

export interface CheckSummary {
  /** How far from the origin the board put it, and how far from the floor a spot that no mark was on. */
  originError: number;
  floorError: number;
}

const RESTS = [
  { label: 'the origin', where: 'on the origin once more' },
  { label: 'the new spot', where: 'anywhere else on the floor, away from the marks' },
];
/** A hand finds a mark again to a few millimetres, and a floor is about that flat. */
const ERROR = { notable: 10 * MILLIMETRE, worst: 50 * MILLIMETRE };

export async function checkStep(session: Session, room: Room): Promise<{ summary: CheckSummary; reason: Reason }> {
  const { height = 0 } = session;
  const [origin, spot] = await captureRests(session, 'check', room, RESTS);
  await rename(fileOf(session, 'latest'), fileOf(session, 'check'));
  const summary = {
    originError: distance(origin.position, [0, 0, height]),
    floorError: Math.abs(spot.position[2] - height),
  };
  const found = `the board finds the origin to ${showLength(summary.originError)}, and the floor at a new spot to ${showLength(summary.floorError)}.`;
  const worst = Math.max(summary.originError, summary.floorError);
  if (worst <= ERROR.notable) return { summary, reason: good('check', found) };
  const remedy = 'If it lay on the right spots, run pharos setup --from marks, or --from walk if a station has moved.';
  return { summary, reason: (worst <= ERROR.worst ? doubtful : failed)('check', `${found} ${remedy}`) };
}
