import type { Command } from 'commander';
import { openDemoBoard } from '../../board/virtual/demo-board.js';
import type { PoseFormat } from '../../formats/pose-writer.js';
import { forwardPoses } from '../../outputs/forward.js';
import { note } from '../messages.js';
import { untilInterrupted } from '../port-options.js';
import { PosePrinter, showsOneLine } from '../pose-printer.js';
import { type ViewFlags, withLiveView } from './page.js';

interface Flags extends ViewFlags {
  format: PoseFormat;
  seconds?: number;
}

export async function run(flags: Flags, command: Command): Promise<void> {
  const signal = untilInterrupted();
  const printer = new PosePrinter({ format: flags.format, names: [undefined], oneLine: showsOneLine(command) });
  note("A virtual board is carried round a simulated room with two base stations, and runs the firmware's own code.");
  const summary = await withLiveView('the virtual board', flags, (show) =>
    forwardPoses({
      port: openDemoBoard,
      seconds: flags.seconds,
      signal,
      onPose: printer.onPose,
      onEvent(event) {
        show(event.message, event.losses);
        printer.onEvent(event);
      },
    }),
  ).finally(printer.close);
  printer.finish(summary, signal.aborted);
}
