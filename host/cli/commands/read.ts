import type { Command } from 'commander';
import { parseAddress } from '../../board/address.js';
import type { PoseFormat } from '../../formats/pose-writer.js';
import { formatOption } from '../options.js';
import { baudOption, type PortFlags, portOption, secondsOption, untilInterrupted } from '../port-options.js';

interface Flags extends PortFlags {
  format: PoseFormat;
  osc?: string;
  opentrack?: string;
}

export function define(command: Command): void {
  command
    .addOption(portOption())
    .addOption(baudOption())
    .addOption(formatOption())
    .addOption(secondsOption())
    .option('--osc <host:port>', 'also send each pose as an OSC message')
    .option('--opentrack <host:port>', "also send each pose to opentrack's UDP input (its usual port is 4242)")
    .action(run);
}

async function run({ format, osc, opentrack, ...port }: Flags): Promise<void> {
  const signal = untilInterrupted();
  const [{ readBoard }, { Forwarder }, { PosePrinter }] = await Promise.all([
    import('../../board/messages.js'),
    import('../../outputs/forwarder.js'),
    import('../pose-printer.js'),
  ]);
  const forwarder = await Forwarder.open({
    osc: osc === undefined ? undefined : parseAddress(osc, '--osc '),
    opentrack: opentrack === undefined ? undefined : parseAddress(opentrack, '--opentrack '),
  });
  const printer = new PosePrinter(format);
  const board = readBoard({ ...port, setup: opentrack !== undefined, signal });
  try {
    for await (const message of board) {
      forwarder.onMessage(message);
      // The packets leave on the next tick, and should not wait for a slow terminal.
      await new Promise(process.nextTick);
      printer.onMessage(message);
    }
  } finally {
    await forwarder.close();
  }
  printer.finish(board.losses, signal.aborted);
}
