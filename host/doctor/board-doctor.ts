// The doctor on a live board: its raw light is examined like a recording, and its status adds what only it can know.
import { explainSilence } from '../board/commentary.js';
import { type BoardOptions, readBoard } from '../board/messages.js';
import { NoAnswerError } from '../errors.js';
import { circumstancesOf, findProblems } from '../findings/findings.js';
import { PulseSample } from '../findings/pulses/pulse-sample.js';
import { tallyOf } from '../findings/tally.js';
import { Replay } from '../formats/mcap/replay.js';
import type { BoardMessage, BoardSetup, BoardStatus } from '../model/board-messages.js';
import type { Diagnosis, Problem, ProblemCode } from '../model/diagnosis.js';
import type { LightSource } from '../model/light-source.js';
import { Recording, type RecordingOptions } from '../track/recording.js';
import { resolveSetup } from '../track/setup.js';
import { examine } from './examine.js';
import { summarise } from './summary.js';

/** `rig` and `stations` are tried on the light instead of those that were flashed. */
export type BoardDoctorOptions = Pick<BoardOptions, 'port' | 'baud' | 'seconds' | 'signal'> &
  Pick<RecordingOptions, 'rig' | 'stations' | 'warn'>;

interface Visit {
  port: string;
  setup?: BoardSetup;
  statuses: BoardStatus[];
  light: Extract<BoardMessage, { number: number }>[];
  faults: Set<string>;
}

/** Without `seconds`, it listens for this many status lines, and on for as long as a calibration is still awaited. */
const USUAL_STATUSES = 4;
const MOST_STATUSES = 22;
/** Some minutes of light. */
const MOST_RAW_MESSAGES = 20_000;
/** Only the board sees edges, and its own overruns. */
const BOARD_ONLY: ProblemCode[] = ['lost-edges', 'board-fault', 'imu-missing'];

function hasHeardEnough({ statuses }: Visit): boolean {
  const isSettled = statuses.at(-1)?.stations.every(({ mode, calibration }) => mode !== undefined || calibration);
  return statuses.length >= (isSettled || !statuses[0]?.counters ? USUAL_STATUSES : MOST_STATUSES);
}

async function listen({ port, baud, seconds, signal }: BoardDoctorOptions): Promise<Visit> {
  const visit: Visit = { port: 'the port', statuses: [], light: [], faults: new Set() };
  for await (const message of readBoard({ port, baud, seconds, signal, setup: true, raw: true, reconnect: false })) {
    if (message.kind === 'link') visit.port = message.port;
    if (message.kind === 'link' && message.state === 'silent') break;
    if (message.kind === 'setup') visit.setup = message.setup;
    if (message.kind === 'status') visit.statuses.push(message.status);
    if (message.kind === 'note' && message.level === 'error') visit.faults.add(message.text);
    if (
      (message.kind === 'pulses' || message.kind === 'deck' || message.kind === 'imu') &&
      visit.light.length < MOST_RAW_MESSAGES
    )
      visit.light.push(message);
    if (seconds === undefined && hasHeardEnough(visit)) break;
  }
  return visit;
}

/** From the counters alone: in the dark, or with an engine that sends no raw light. */
function fromStatuses({ port, setup, statuses }: Visit): Diagnosis {
  const [after, before] = [statuses[statuses.length - 1], statuses.length > 1 ? statuses[0] : undefined];
  const problems = findProblems(after, before, circumstancesOf(setup));
  return { source: port, kind: 'board', ...summarise(tallyOf(after, before)), problems };
}

function lightSource({ light, statuses }: Visit, setup: BoardSetup): LightSource {
  return {
    kind: setup.input,
    raw: true,
    rig: setup.rig,
    stations: setup.stations,
    clockHz: setup.clockHz,
    async *decode(receiver) {
      const replay = new Replay(setup, statuses[statuses.length - 1].stations, receiver);
      yield replay.play(light.map((message) => ({ message })));
      replay.finish('the board', {});
    },
  };
}

/** Listens to a board for a few seconds, and tells what its diodes see and what stands in the way of good poses. */
export async function diagnoseBoard(options: BoardDoctorOptions = {}): Promise<Diagnosis> {
  const chosen = await resolveSetup(options);
  const visit = await listen(options);
  const faults = [...visit.faults].map(
    (text): Problem => ({ code: 'board-fault', message: `The board reports: ${text}` }),
  );
  if (visit.statuses.length === 0) throw new NoAnswerError(faults[0]?.message ?? explainSilence(visit.port));
  const counted = fromStatuses(visit);
  if (!visit.setup || visit.light.every(({ kind }) => kind === 'imu'))
    return { ...counted, problems: [...faults, ...counted.problems] };

  const tap = new PulseSample();
  const input = { name: visit.port, close: async () => {} };
  const examined = await examine(new Recording(input, lightSource(visit, visit.setup), { ...chosen, tap }), tap);
  const own = counted.problems.filter(({ code }) => BOARD_ONLY.includes(code));
  return { ...examined, kind: 'board', problems: [...faults, ...examined.problems, ...own] };
}
