// Asks for one rest after another, and notices each in the board's own poses.
import type { Act } from '../../board/virtual/room.js';
import { ofBody, stationPositions } from '../../calibrate/frame/marks.js';
import { type Mark, RestFinder } from '../../calibrate/frame/rests.js';
import { positionOf } from '../../math/pose.js';
import { distance, type Vector } from '../../math/vector.js';
import type { RigDescription, StationDescription } from '../../model/tracking.js';
import { capture, type Session } from './session.js';

export interface Room {
  rig: RigDescription;
  stations: StationDescription[];
}

export interface Request {
  label: string;
  /** Ends "Rest the board ...". */
  where: string;
}

/** Longer than `calibrate frame` needs, so that it finds the same rests in the recording. */
const REST_SECONDS = 2.5;
/** Wherever the board lay while the last step was worked out is no mark. */
const PICKED_UP = 0.1;
const LEAST_APART = 0.3;

export async function captureRests(session: Session, act: Act, room: Room, requests: Request[]): Promise<Mark[]> {
  const { guide } = session;
  const finder = new RestFinder(stationPositions(room.stations));
  const marks: Mark[] = [];
  let first: Vector | undefined;
  let [pickedUp, judged] = [false, Number.NaN];
  guide.marks = [];
  guide.say(
    `pick the board up, and rest it ${requests[0].where}. Let go, and keep out of its light.`,
    'Type r to begin again.',
  );
  await capture(session, act, (message) => {
    if (message.kind !== 'pose') return false;
    const tracked = ofBody(message.pose, room.rig);
    first ??= positionOf(tracked.pose);
    pickedUp ||= distance(positionOf(tracked.pose), first) > PICKED_UP;
    const rest = pickedUp && finder.add(tracked) ? finder.current : undefined;
    if (!rest || rest.start === judged || rest.end - rest.start < REST_SECONDS) return false;
    judged = rest.start;
    const near = marks.findIndex(({ position }) => distance(position, rest.position) < LEAST_APART);
    if (near >= 0) {
      guide.say(`that is too near ${requests[near].label}. Rest the board ${requests[marks.length].where}.`);
      return false;
    }
    const { label } = requests[marks.length];
    guide.marks = [...guide.marks, { label, position: rest.position }];
    const next = requests[marks.push(rest)];
    guide.say(`got ${label}.${next ? ` Now rest the board ${next.where}.` : ''}`);
    return !next;
  });
  return marks;
}
