// What the steps of `pharos setup` share: the board, the folder, and one way to listen to the board.
import { join } from 'node:path';
import { Commentary } from '../../board/commentary.js';
import type { Port } from '../../board/link/ports.js';
import { record } from '../../board/record.js';
import type { Act } from '../../board/virtual/room.js';
import { InputError, NoAnswerError } from '../../errors.js';
import type { BoardMessage } from '../../model/board-messages.js';
import type { RigDescription, StationDescription } from '../../model/tracking.js';
import type { FrameFlags } from '../frame-options.js';
import { note } from '../messages.js';
import type { Guide } from './guide.js';

export interface SetupBoard {
  name: string;
  baud?: number;
  /** A rig that is left out stays as the board has it. */
  store(
    rig: RigDescription | undefined,
    stations: readonly StationDescription[],
    onProgress: (share: number) => void,
  ): Promise<void>;
  /** Only a virtual board needs to be told what is about to happen to it. */
  portFor(act: Act): Port | undefined;
  /** The distance between the first two marks, if the board's owner is virtual too. */
  taped?: number;
}

export interface Session extends FrameFlags {
  board: SetupBoard;
  guide: Guide;
  folder: string;
}

/** A recording takes its name only once it has given a result, so the files tell how far the set-up has come. */
const FILES = {
  room: 'room.yaml',
  rig: 'rig.json',
  oldRoom: 'old-room.yaml',
  walk: 'walk.mcap',
  walkReport: 'walk.html',
  marks: 'marks.mcap',
  marksReport: 'marks.html',
  oldMarks: 'old-marks.mcap',
  check: 'check.mcap',
  latest: 'unfinished.mcap',
};

const STARTING_SECONDS = 5;

export const fileOf = ({ folder }: Pick<Session, 'folder'>, file: keyof typeof FILES): string =>
  join(folder, FILES[file]);

export async function store(
  { board, guide }: Session,
  rig: RigDescription | undefined,
  stations: StationDescription[],
): Promise<void> {
  await board.store(rig, stations, (share) => guide.status(`writing to the board: ${Math.round(share * 100)} %`));
  guide.viewer.restart();
}

/** Thrown by a step that the user wants to begin again. */
export class Repeat extends Error {}

/** Records into the folder's `latest`, until `isDone` says so of a message. Typing r gives it up. */
export async function capture(
  session: Session,
  act: Act,
  isDone: (message: BoardMessage) => boolean,
  endsAtEnter = false,
): Promise<void> {
  const { board, guide } = session;
  const ended = new AbortController();
  const commentary = new Commentary();
  let fault: Error | undefined;
  const end = (error?: Error): void => {
    if (!ended.signal.aborted) fault = error;
    ended.abort();
  };
  const interrupt = (): void => end(guide.signal.reason);
  guide.signal.throwIfAborted();
  guide.signal.addEventListener('abort', interrupt);
  guide.onLine = (line) => {
    if (/^r/i.test(line)) end(new Repeat());
    else if (endsAtEnter) end();
  };
  try {
    await record(fileOf(session, 'latest'), {
      port: board.portFor(act),
      baud: board.baud,
      force: true,
      signal: ended.signal,
      onMessage(message, losses) {
        guide.viewer.show(message, losses);
        if (ended.signal.aborted) return;
        // No fix is to be expected until the stations have told their ids, or on a walk where only one of them counts.
        const isExpected = message.kind === 'status' && (message.status.t < STARTING_SECONDS || act === 'walk');
        const news = isExpected ? undefined : commentary.about(message);
        if (news) note(`pharos: ${news}`);
        if (message.kind === 'setup' && message.setup.engine === 'js')
          end(
            new InputError(
              'the interpreted engine sends no raw light, and cannot hold a room. Use a Pico and --engine native.',
            ),
          );
        // The board's clock may begin again, and the times of the marks would then be ambiguous.
        else if (message.kind === 'link' && message.state === 'lost')
          end(new NoAnswerError(`${message.port} went away. Plug it in again.`));
        else if (isDone(message)) end();
      },
    });
  } catch (error) {
    throw fault ?? error;
  } finally {
    guide.onLine = undefined;
    guide.signal.removeEventListener('abort', interrupt);
  }
  if (fault) throw fault;
}
