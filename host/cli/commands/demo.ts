import type { Command } from 'commander';
import type { PoseFormat } from '../../formats/pose-writer.js';
import { note } from '../messages.js';
import { formatOption } from '../options.js';
import { secondsOption, untilInterrupted } from '../port-options.js';
import { addViewOptions, type ViewFlags, withLiveView } from '../view-options.js';

interface Flags extends ViewFlags {
  format: PoseFormat;
  seconds?: number;
}

/** On a terminal, 120 lines a second would sweep the page's address out of sight. */
const TERMINAL_SECONDS_APART = 0.5;

export function define(command: Command): void {
  addViewOptions(command.addOption(secondsOption()).addOption(formatOption())).action(run);
}

async function run(flags: Flags): Promise<void> {
  const signal = untilInterrupted();
  const [{ readBoard }, { openDemoBoard }, { PosePrinter }] = await Promise.all([
    import('../../board/messages.js'),
    import('../../board/demo-board.js'),
    import('../pose-printer.js'),
  ]);
  const sparse = process.stdout.isTTY;
  const printer = new PosePrinter(flags.format, sparse ? TERMINAL_SECONDS_APART : 0);
  const board = readBoard({ port: openDemoBoard, setup: true, seconds: flags.seconds, signal });
  note("A virtual board is carried round a simulated room with two base stations, and runs the firmware's own code.");
  if (sparse) note('Two of its 120 poses a second are printed here.');
  await withLiveView('the virtual board', flags, async (show) => {
    for await (const message of board) {
      show(message, board.losses);
      printer.onMessage(message);
    }
  });
  printer.finish(board.losses, signal.aborted);
}
