// The first two steps: firmware on the board, and light on its diodes.
import { readBoard } from '../../board/messages.js';
import { stationPositions } from '../../calibrate/frame/marks.js';
import { diagnoseBoard } from '../../doctor/board-doctor.js';
import { NoAnswerError } from '../../errors.js';
import { costsPoses } from '../../findings/severity.js';
import { writeOutputs } from '../../formats/io/output.js';
import { stationsText } from '../../formats/stations-file.js';
import type { RigDescription, StationDescription } from '../../model/tracking.js';
import { note, warn } from '../messages.js';
import { fileOf, type Session, store } from './session.js';

/** A running board answers within a second. */
const ANSWER_SECONDS = 2.5;

/** The walk needs a board that knows no room, so the one that it has is kept in a file. */
async function keepOldRoom(session: Session): Promise<void> {
  const { board, guide } = session;
  const options = { port: board.portFor('walk'), baud: board.baud, signal: guide.signal };
  for await (const message of readBoard({ ...options, setup: true, seconds: ANSWER_SECONDS, reconnect: false })) {
    if (message.kind !== 'setup') continue;
    if (stationPositions(message.setup.stations).length === 0) return;
    const path = fileOf(session, 'oldRoom');
    await writeOutputs([{ path, content: stationsText(message.setup.stations) }]);
    return note(
      `The board held a room, which is now in ${path}. To have it back, give that to pharos flash --stations.`,
    );
  }
}

export async function flashStep(
  session: Session,
  rig: RigDescription | undefined,
  stations: StationDescription[],
): Promise<void> {
  session.guide.status(`looking for ${session.board.name}`);
  if (stations.length === 0) await keepOldRoom(session);
  session.guide.signal.throwIfAborted();
  await store(session, rig, stations);
  note(`Pharos is on ${session.board.name}.`);
}

export async function lightStep({ board, guide }: Session): Promise<void> {
  guide.say('switch the stations on, and hold the board in the middle of the room with its diodes towards them.');
  const { signal } = guide;
  const { stations, problems } = await diagnoseBoard({ port: board.portFor('walk'), baud: board.baud, signal });
  signal.throwIfAborted();
  const names = stations.map(({ id }) => id ?? 'one that has not told its id').join(', ');
  if (stations.length > 0)
    note(`The board sees ${stations.length === 1 ? 'one station' : `${stations.length} stations`}: ${names}.`);
  for (const { message } of problems.filter((problem) => !costsPoses(problem))) warn(message);
  const grave = problems.filter(costsPoses).map(({ message }) => message);
  if (grave.length > 0) throw new NoAnswerError(grave.join(' '));
}
