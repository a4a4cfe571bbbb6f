import type { Command } from 'commander';
import { describeLosses } from '../../board/losses.js';
import type { RecordOptions, RecordSummary } from '../../record/record.js';
import { note, progress, warn } from '../messages.js';
import { jsonOption, outOption } from '../options.js';
import { baudOption, type PortFlags, portName, portOption, secondsOption, untilInterrupted } from '../port-options.js';
import { addViewOptions, type ViewFlags, withLiveView } from '../view-options.js';

interface Flags extends PortFlags, ViewFlags {
  view?: boolean;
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
    .option('--view', 'watch in the browser meanwhile, with what is covered for calibration and where to go next');
  addViewOptions(command).action(run);
}

function describe({ seconds, poses, pulses, deckBytes, losses }: RecordSummary): string {
  const light = deckBytes > 0 ? `${deckBytes} deck bytes` : `${pulses} pulses`;
  return `${seconds.toFixed(1)} s, ${poses} poses, ${light}; lost ${describeLosses(losses) || 'nothing'}`;
}

async function run({ out, json, view, ...flags }: Flags): Promise<void> {
  const signal = untilInterrupted();
  const { record } = await import('../../record/record.js');
  const start = (onMessage?: RecordOptions['onMessage']): Promise<RecordSummary> =>
    record(out, {
      ...flags,
      signal,
      onMessage,
      onNews: (text) => note(`pharos: ${text}`),
      onProgress: (totals) => progress(`Recording ${describe(totals)}. Ctrl-C ends it.`),
    });
  const summary = await (view ? withLiveView(`${portName(flags)}, into ${out}`, flags, start) : start());
  if (summary.pulses + summary.deckBytes === 0)
    warn('no raw light came, so the file can be viewed but not tracked again. Run pharos doctor.');
  if (json) console.log(JSON.stringify(summary));
  else note(`Recorded ${out}: ${describe(summary)}.`);
}
