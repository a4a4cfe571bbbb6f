import { readBoard } from '../../board/messages.js';
import { openDemoBoard } from '../../board/virtual/demo-board.js';
import type { PoseFormat } from '../../formats/pose-writer.js';
import { note } from '../messages.js';
import { untilInterrupted } from '../port-options.js';
import { PosePrinter } from '../pose-printer.js';
import { type ViewFlags, withLiveView } from './page.js';

interface Flags extends ViewFlags {
  format: PoseFormat;
  seconds?: number;
}

/** On a terminal, 120 lines a second would sweep the page's address out of sight. */
const TERMINAL_SECONDS_APART = 0.5;

export async function run(flags: Flags): Promise<void> {
  const signal = untilInterrupted();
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
