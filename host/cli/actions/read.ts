import { parseAddress } from '../../board/link/address.js';
import { readBoard } from '../../board/messages.js';
import type { PoseFormat } from '../../formats/pose-writer.js';
import { Forwarder } from '../../outputs/forwarder.js';
import { type PortFlags, untilInterrupted } from '../port-options.js';
import { PosePrinter } from '../pose-printer.js';

interface Flags extends PortFlags {
  format: PoseFormat;
  osc?: string;
  opentrack?: string;
}

export async function run({ format, osc, opentrack, ...port }: Flags): Promise<void> {
  const signal = untilInterrupted();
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
