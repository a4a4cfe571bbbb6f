import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import type { PoseFormat } from '../../formats/pose-writer.js';
import { type ForwardOptions, forwardPoses } from '../../outputs/forward.js';
import { boardsOf, type PortsFlags, untilInterrupted } from '../port-options.js';
import { PosePrinter, showsOneLine } from '../pose-printer.js';
import { preferSteadyToFast } from '../steady-engine.js';

interface Flags extends PortsFlags, Omit<ForwardOptions, 'port'> {
  format: PoseFormat;
  full?: boolean;
}

export async function run({ format, full, ...flags }: Flags, command: Command): Promise<void> {
  const signal = untilInterrupted();
  const { port, ports } = boardsOf(flags);
  const names = ports ? Object.keys(ports) : [undefined];
  if (names.length > 1 && format !== 'csv' && format !== 'jsonl')
    throw new InputError(`--format ${format} has no room for a board's name. Use csv or jsonl for several boards.`);
  if (flags.osc ?? flags.opentrack ?? flags.mavlink ?? flags.ros) preferSteadyToFast();
  const printer = new PosePrinter({ format, full, names, oneLine: showsOneLine(command) && !full });
  const summary = await forwardPoses({
    ...flags,
    port,
    ports,
    signal,
    needsSigma: full ? ['the columns of --full stay empty'] : [],
    warn: printer.warn,
    onPose: printer.onPose,
    onEvent: printer.onEvent,
    wantsLight: printer.wantsLight,
  }).finally(printer.close);
  printer.finish(summary, signal.aborted);
}
