import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { followBoards } from '../../board/live/boards.js';
import { InputError } from '../../errors.js';
import type { RecordingOptions } from '../../track/recording.js';
import { viewFile } from '../../view/view.js';
import { warn } from '../messages.js';
import { boardsOf, type PortsFlags, portName, untilInterrupted } from '../port-options.js';
import { announce, type ViewFlags, withLiveView } from './page.js';

type Flags = PortsFlags & ViewFlags & RecordingOptions;

async function showFile(file: string, flags: Flags): Promise<void> {
  if (flags.port !== undefined) throw new InputError('both a file and --port are given. Leave one out.');
  const viewer = await viewFile(file, { ...flags, warn });
  const interrupted = once(untilInterrupted(), 'abort');
  const timeUp = flags.seconds ? [sleep(flags.seconds * 1000, undefined, { ref: false })] : [];
  announce(viewer.url, flags);
  try {
    await Promise.race([interrupted, ...timeUp, viewer.complete.then(() => interrupted)]);
  } finally {
    await viewer.close();
  }
}

async function showBoard(flags: Flags): Promise<void> {
  if (flags.rig || flags.stations || flags.station)
    throw new InputError(
      'a board tracks with the rig and stations that were flashed. Give them to pharos flash instead.',
    );
  if (flags.imu !== undefined)
    throw new InputError('--imu and --no-imu are for a file. A board uses the IMU that pharos flash --imu gave it.');
  const signal = untilInterrupted();
  const ports = { port: undefined, ...boardsOf(flags) };
  await withLiveView(portName(flags), flags, (show, { wantsLight }) => {
    const options = { ...flags, ...ports, setup: true, wantsLight, signal };
    return followBoards(options, (event) => show(event.message, event.losses, event));
  });
}

export function run(file: string | undefined, flags: Flags): Promise<void> {
  return file === undefined ? showBoard(flags) : showFile(file, flags);
}
