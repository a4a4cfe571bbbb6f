import type { Command } from 'commander';
import { describeLosses } from '../../board/losses.js';
import type { RecordSummary } from '../../record/record.js';
import { note, progress, warn } from '../messages.js';
import { jsonOption, outOption } from '../options.js';
import { baudOption, type PortFlags, portOption, secondsOption, untilInterrupted } from '../port-options.js';

interface Flags extends PortFlags {
  out: string;
  force?: boolean;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .addOption(portOption())
    .addOption(baudOption())
    .addOption(secondsOption())
    .addOption(outOption('the recording').makeOptionMandatory())
    .option('--force', 'overwrite the file if it exists')
    .addOption(jsonOption())
    .action(run);
}

function describe({ seconds, poses, pulses, deckBytes, losses }: RecordSummary): string {
  const light = deckBytes > 0 ? `${deckBytes} deck bytes` : `${pulses} pulses`;
  return `${seconds.toFixed(1)} s, ${poses} poses, ${light}; lost ${describeLosses(losses) || 'nothing'}`;
}

async function run({ out, json, ...flags }: Flags): Promise<void> {
  const signal = untilInterrupted();
  const { record } = await import('../../record/record.js');
  const summary = await record(out, {
    ...flags,
    signal,
    onNews: (text) => note(`pharos: ${text}`),
    onProgress: (sofar) => progress(`Recording ${describe(sofar)}. Ctrl-C ends it.`),
  });
  if (summary.pulses + summary.deckBytes === 0)
    warn('no raw light came, so the file can be viewed but not tracked again. Run pharos doctor.');
  if (json) console.log(JSON.stringify(summary));
  else note(`Recorded ${out}: ${describe(summary)}.`);
}
