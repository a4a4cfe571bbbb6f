// The order of the steps, which of them are left to do, and what happens when one fails.
import { existsSync } from 'node:fs';
import type { FrameSummary } from '../../calibrate/frame/calibrate-frame.js';
import { InputError, NoAnswerError } from '../../errors.js';
import { BUILT_IN_RIGS } from '../../model/built-in-rigs.js';
import type { RigDescription } from '../../model/tracking.js';
import { capitalized, conclude, type Judged } from '../../solve/verdict/verdict.js';
import { note } from '../messages.js';
import { marksStep, readRoom, type WalkSummary, walkStep } from './calibrations.js';
import { type CheckSummary, checkStep } from './check.js';
import type { Step } from './guide.js';
import { flashStep, lightStep } from './prepare.js';
import { fileOf, Repeat, type Session } from './session.js';

export type Resumable = Extract<Step, 'walk' | 'marks' | 'check'>;

/** `walk` and `marks` are there if they were done in this run. */
export interface SetupSummary extends Judged, CheckSummary {
  room: string;
  rig: string;
  walk?: WalkSummary;
  marks?: FrameSummary;
}

/** The first step whose files are missing, unless an earlier one is asked for. */
export function firstStep(session: Pick<Session, 'folder'>, from?: Resumable): Resumable {
  const order: Resumable[] = ['walk', 'marks', 'check'];
  const open = !existsSync(fileOf(session, 'room')) ? 'walk' : existsSync(fileOf(session, 'marks')) ? 'check' : 'marks';
  if (from && order.indexOf(from) > order.indexOf(open))
    throw new InputError(
      `${session.folder} has no result of the step "${open}" yet. Leave --from out, or give the right folder as --out.`,
    );
  return from ?? open;
}

/** Runs a step until it succeeds. With nobody to ask, its first failure is the command's. */
async function attempt<T>({ guide }: Session, step: Step, work: () => Promise<T>): Promise<T> {
  for (;;) {
    guide.begin(step);
    try {
      return await work();
    } catch (error) {
      if (error instanceof Repeat) continue;
      if (!(error instanceof NoAnswerError && guide.interactive)) throw error;
      await guide.ask(`${capitalized(error.message)} Press Enter to repeat this step, or Ctrl-C to stop.`);
    }
  }
}

export async function setUp(session: Session, first: Resumable, givenRig?: RigDescription): Promise<SetupSummary> {
  const room = async () => {
    const { rig = BUILT_IN_RIGS.vrduino, stations } = await readRoom(session, givenRig);
    return { rig, stations };
  };
  const start = first === 'walk' ? { rig: givenRig, stations: [] } : await readRoom(session, givenRig);
  if (first !== 'walk')
    note(
      `Going on with the room in ${session.folder}. To repeat a step, add --from walk${first === 'check' ? ' or --from marks' : ''}.`,
    );
  await attempt(session, 'flash', () => flashStep(session, start.rig, start.stations));
  await attempt(session, 'light', () => lightStep(session));
  const walk = first === 'walk' ? await attempt(session, 'walk', () => walkStep(session, givenRig)) : undefined;
  const marks =
    first === 'check' ? undefined : await attempt(session, 'marks', async () => marksStep(session, await room()));
  const doubts = [walk, marks].flatMap((step) => step?.reasons ?? []).filter(({ verdict }) => verdict !== 'good');
  const result = await attempt(session, 'check', async () => {
    const { summary, reason } = await checkStep(session, await room());
    const judged = conclude([reason, ...doubts]);
    session.guide.status(`done, and the verdict is ${judged.verdict}. ${capitalized(reason.message)}`);
    return { ...judged, ...summary };
  });
  return { ...result, room: fileOf(session, 'room'), rig: fileOf(session, 'rig'), walk, marks };
}
