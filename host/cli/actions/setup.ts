import { setTimeout as sleep } from 'node:timers/promises';
import { describeKept, wiringWarnings } from '../../board/flash/advice.js';
import { flash } from '../../board/flash/flash.js';
import type { FirmwareOptions } from '../../board/flash/options.js';
import { closePort, isVirtual, openPort } from '../../board/link/ports.js';
import { makeRoom } from '../../board/virtual/room.js';
import { RoomBoard } from '../../board/virtual/room-board.js';
import { InputError, NoAnswerError } from '../../errors.js';
import { writeFolder } from '../../formats/io/output.js';
import { resolveSetup } from '../../track/setup.js';
import { viewLive } from '../../view/view.js';
import type { FrameFlags } from '../frame-options.js';
import { deliver, note, warn } from '../messages.js';
import { type PortFlags, portName, untilInterrupted } from '../port-options.js';
import { Guide } from '../setup/guide.js';
import type { SetupBoard } from '../setup/session.js';
import { firstStep, type Resumable, setUp } from '../setup/set-up.js';
import { announce, type ViewFlags } from './page.js';

type BoardFlags = PortFlags & Omit<FirmwareOptions, 'rig' | 'stations'>;
type Flags = BoardFlags & FrameFlags & ViewFlags & { rig?: string; out: string; from?: Resumable; json?: boolean };

/** For the page to get the last word. */
const FAREWELL_MILLISECONDS = 200;

/** Fails when there is no board, before a folder is made or a browser is started. */
async function findBoard(flags: BoardFlags, rig: FirmwareOptions['rig']): Promise<SetupBoard> {
  const { port, baud } = flags;
  if (port === 'sim:room') return new RoomBoard(makeRoom(rig), flags.imu);
  if (isVirtual(port)) throw new InputError(`${port} does not act out a set-up. Use --port sim:room.`);
  await closePort(await openPort(port, baud));
  let isFlashed = false;
  return {
    name: portName(flags),
    baud,
    portFor: () => port,
    async store(rig, stations, onProgress) {
      // After the first time, the board remembers how it is built.
      const options = { ...(isFlashed ? { port, baud } : flags), rig, stations };
      const { kept = {} } = await flash({ ...options, onProgress });
      if (isFlashed) return;
      isFlashed = true;
      for (const warning of wiringWarnings({ ...options, ...kept })) warn(warning);
      if (describeKept(kept)) note(`Kept from the board: ${describeKept(kept)}. --reset starts from the defaults.`);
    },
  };
}

export async function run({ out: folder, from, json, distance, height, listen, open, ...flags }: Flags): Promise<void> {
  if (/^-$|\.(ya?ml|json)$/i.test(folder)) throw new InputError('setup writes several files. Give --out a folder.');
  if (distance?.some((known) => known.from === known.to || [known.from, known.to].some((mark) => mark < 1 || mark > 3)))
    throw new InputError('setup has the marks 1 (the origin), 2 (along x) and 3. Name two of them in --distance.');
  const first = firstStep({ folder }, from);
  const { rig } = await resolveSetup({ rig: flags.rig, warn });
  const board = await findBoard(flags, rig);
  await writeFolder(folder, {});
  const signal = untilInterrupted();
  const viewer = await viewLive(board.name, { listen });
  const guide = new Guide(viewer, signal, process.stdin.isTTY ? process.stdin : undefined);
  try {
    announce(viewer.url, { open });
    const summary = await setUp({ board, guide, folder, distance, height }, first, rig);
    const text = `The room is in ${summary.room} and on ${board.name}. Now run pharos read.`;
    await deliver({ json }, { summary, text });
  } catch (error) {
    const kept = `The steps that were finished are kept in ${folder}: run the same command to go on.`;
    guide.status(signal.aborted ? `stopped. ${kept}` : (error as Error).message);
    throw signal.aborted ? new NoAnswerError(`the set-up was interrupted. ${kept}`) : error;
  } finally {
    guide.close();
    await sleep(FAREWELL_MILLISECONDS);
    await viewer.close();
  }
}
