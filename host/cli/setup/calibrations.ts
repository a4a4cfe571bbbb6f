// The steps that measure the room. Each records, calls what its single command calls, and stores the result.
import { existsSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { calibrateFrame, type FrameCalibration, type FrameSummary } from '../../calibrate/frame/calibrate-frame.js';
import { findMarks, type Marks } from '../../calibrate/frame/marks.js';
import { readPath, readWalk } from '../../calibrate/read-walk.js';
import { calibrateImuMount, type ImuEstimate } from '../../calibrate/rig/imu-mount.js';
import { calibrateStations, type StationsSummary } from '../../calibrate/stations/calibrate-stations.js';
import { InputError } from '../../errors.js';
import { parseNumber } from '../../formats/io/number-text.js';
import { writeOutputs } from '../../formats/io/output.js';
import { readRig, rigText } from '../../formats/rig-file.js';
import { readStations, stationsText } from '../../formats/stations-file.js';
import type { BoardMessage } from '../../model/board-messages.js';
import type { RigDescription } from '../../model/tracking.js';
import { describeImuMount } from '../../report/imu-mount-text.js';
import { describeMarks, frameReport } from '../../report/rooms/frame-report.js';
import { describeStations, stationsReport } from '../../report/stations-report.js';
import { conclude, type Judged } from '../../solve/verdict/verdict.js';
import { note, progress, verdictText, warn } from '../messages.js';
import { warningLog } from '../warning-log.js';
import type { Guide } from './guide.js';
import { captureRests, type Room } from './rests.js';
import { capture, fileOf, Repeat, type Session, store } from './session.js';

/**
 * Version 2 stations take up to 20 s to tell their factory calibration. A small room is never covered, and only the
 * first 3 minutes of an IMU's samples are used.
 */
const WALK_SECONDS = { least: 30, most: 150 };
const TWIST_SECONDS = 20;

export type WalkSummary = StationsSummary & { imu?: ImuEstimate };

const MARKS = [
  { label: 'the origin', where: 'on the floor where you want the origin, and mark the spot' },
  { label: 'the x mark', where: 'on the floor a metre or more along your x axis, and mark that spot too' },
  { label: 'the floor', where: 'on the floor a metre or more to one side of that line' },
];

export async function readRoom(
  session: Session,
  rig?: RigDescription,
): Promise<{ rig?: RigDescription; stations: Room['stations'] }> {
  const path = fileOf(session, 'rig');
  return {
    rig: existsSync(path) ? await readRig(path, { warn }) : rig,
    stations: await readStations(fileOf(session, 'room'), { warn }),
  };
}

/** Tells a result, and lets the user turn down a doubtful one before it replaces anything. */
async function review({ guide }: Session, text: string, judged: Partial<Judged>): Promise<void> {
  note(`${text}\n${verdictText(judged)}`);
  const question =
    'the result is doubtful: the terminal says why. Press Enter to go on with it, or type r to repeat the step.';
  if (judged.verdict === 'doubtful' && /^r/i.test((await guide.ask(question)) ?? '')) throw new Repeat();
}

/** Files first, so that a board that fails now costs no step. They are read back, as a single command would get them. */
async function keep(session: Session, step: 'walk' | 'marks', { rig, stations }: Room, report: string): Promise<void> {
  const marks = fileOf(session, 'marks');
  if (step === 'walk' && existsSync(marks)) await rename(marks, fileOf(session, 'oldMarks'));
  await writeOutputs([
    { path: fileOf(session, 'room'), content: stationsText(stations) },
    { path: fileOf(session, 'rig'), content: rigText(rig) },
    { path: fileOf(session, `${step}Report`), content: report },
  ]);
  await rename(fileOf(session, 'latest'), fileOf(session, step));
  await store(session, rig, stations);
}

/** Guides the walk, and then the twisting that an IMU needs. Each status is one second. */
function walkGuide(guide: Guide): (message: BoardMessage) => boolean {
  let [walked, twisted] = [0, 0];
  let [hasImu, isCovered] = [false, false];
  return (message) => {
    if (message.kind === 'setup') hasImu = message.setup.imu !== undefined;
    if (message.kind !== 'status') return false;
    if (isCovered) return ++twisted >= TWIST_SECONDS;
    const { share = 0, advice = 'Turn the diodes towards a station.' } = guide.viewer.coverage() ?? {};
    guide.status(
      share < 1 ? `${Math.floor(share * 100)} % covered. ${advice}` : 'that is nearly enough. Keep walking.',
    );
    isCovered = ++walked >= (share < 1 ? WALK_SECONDS.most : WALK_SECONDS.least);
    if (isCovered && hasImu)
      guide.say(`now, for the IMU, wave and twist the board briskly about every axis for ${TWIST_SECONDS} s.`);
    return isCovered && !hasImu;
  };
}

export async function walkStep(session: Session, rig: RigDescription | undefined): Promise<WalkSummary> {
  const { guide } = session;
  guide.viewer.restart();
  guide.say(
    'carry the board slowly round the room, high and low, and tilt it as you go. Keep its diodes in sight of the stations.',
    'Press Enter to end early, or type r to begin again.',
  );
  await capture(session, 'walk', walkGuide(guide), true);
  guide.say('that is enough. You can put the board down while the stations are placed.');
  const log = warningLog();
  const walk = await readWalk(fileOf(session, 'latest'), { rig, warn: log.warn });
  const found = calibrateStations(walk, { onProgress: progress });
  const { mount, estimate, reasons = [] } = calibrateImuMount(walk) ?? {};
  const judged = conclude([...(found.summary.reasons ?? []), ...reasons]);
  const summary = { ...log.adopt({ ...found.summary, ...judged }), imu: estimate };
  const imuLines = mount && estimate ? describeImuMount(estimate, mount) : [];
  await review(session, [describeStations(found), ...imuLines].join('\n'), summary);
  const room = { rig: mount ? { ...walk.rig, imu: mount } : walk.rig, stations: found.stations };
  await keep(session, 'walk', room, stationsReport({ ...found, summary }));
  return summary;
}

/** Asks again for a distance that cannot be right. */
async function frameWithTape({ board, guide, distance, height }: Session, marks: Marks): Promise<FrameCalibration> {
  const withTape = (metres: number | undefined): FrameCalibration =>
    calibrateFrame(marks, { height, distances: metres === undefined ? [] : [{ from: 1, to: 2, metres }] });
  if (distance) return calibrateFrame(marks, { height, distances: distance });
  // Marks that fail are not worth taping.
  const untaped = withTape(undefined);
  if (board.taped) {
    note(`The virtual tape measure shows ${board.taped.toFixed(3)} m from the origin to the x mark.`);
    return withTape(board.taped);
  }
  for (;;) {
    const answer = await guide.ask(
      'for the best scale, measure the distance from the origin to the x mark. Type it in metres, or press Enter to skip.',
    );
    if (!answer) return untaped;
    const metres = parseNumber(answer.replace(/\s*m$/i, ''))?.value;
    try {
      if (metres) return withTape(metres);
      warn('give a number of metres, such as 1.505.');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(error.message);
    }
  }
}

export async function marksStep(session: Session, room: Room): Promise<FrameSummary> {
  const rests = await captureRests(session, 'marks', room, MARKS);
  const log = warningLog();
  const path = await readPath(fileOf(session, 'latest'), { ...room, warn: log.warn });
  const found = await frameWithTape(
    session,
    findMarks(
      path,
      rests.map(({ start, end }) => (start + end) / 2),
    ),
  );
  const calibration = { ...found, summary: log.adopt(found.summary) };
  await review(session, describeMarks(calibration), calibration.summary);
  session.guide.marks = [];
  await keep(session, 'marks', calibration, frameReport(calibration));
  return calibration.summary;
}
