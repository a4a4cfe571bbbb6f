import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import type { RecordingOptions } from '../../track/recording.js';
import { warn } from '../messages.js';
import { stationId } from '../options.js';
import { baudOption, type PortFlags, portName, portOption, secondsOption, untilInterrupted } from '../port-options.js';
import { addRecordingOptions } from '../recording-options.js';
import { addViewOptions, announce, type ViewFlags, withLiveView } from '../view-options.js';

type Flags = PortFlags & ViewFlags & RecordingOptions;

export function define(command: Command): void {
  command
    .argument('[file]', 'any recording that track reads; left out, the board is shown live')
    .addOption(portOption())
    .addOption(baudOption())
    .addOption(secondsOption());
  addRecordingOptions(addViewOptions(command))
    .option('--station <id>', 'without a stations file, the station whose frame is the world (in hex)', stationId)
    .action((file: string | undefined, flags: Flags) =>
      file === undefined ? showBoard(flags) : showFile(file, flags),
    );
}

async function showFile(file: string, flags: Flags): Promise<void> {
  if (flags.port !== undefined) throw new InputError('both a file and --port are given. Leave one out.');
  const viewer = await (await import('../../view/view.js')).viewFile(file, { ...flags, warn });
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
  const signal = untilInterrupted();
  const board = (await import('../../board/messages.js')).readBoard({ ...flags, setup: true, signal });
  await withLiveView(portName(flags), flags, async (show) => {
    for await (const message of board) show(message, board.losses);
  });
}
