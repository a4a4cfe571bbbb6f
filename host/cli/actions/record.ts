import { type RecordOptions, type RecordSummary, record } from '../../board/record.js';
import { describeLosses } from '../../model/losses.js';
import { note, progress, warn } from '../messages.js';
import { boardsOf, type PortsFlags, portName, untilInterrupted } from '../port-options.js';
import { type ViewFlags, withLiveView } from './page.js';

interface Flags extends PortsFlags, ViewFlags, Pick<RecordOptions, 'time'> {
  view?: boolean;
  out: string;
  force?: boolean;
  json?: boolean;
}

function describe({ seconds, poses, pulses, deckBytes, losses }: RecordSummary): string {
  const light = deckBytes > 0 ? `${deckBytes} deck bytes` : `${pulses} pulses`;
  return `${seconds.toFixed(1)} s, ${poses} poses, ${light}; lost ${describeLosses(losses) || 'nothing'}`;
}

export async function run({ out, json, view, ...flags }: Flags): Promise<void> {
  const signal = untilInterrupted();
  const start = (onMessage?: RecordOptions['onMessage']): Promise<RecordSummary> =>
    record(out, {
      ...flags,
      port: undefined,
      ...boardsOf(flags),
      signal,
      onMessage,
      onNews: (text) => note(`pharos: ${text}`),
      onProgress: (totals) => progress(`Recording ${describe(totals)}. Ctrl-C ends it.`),
    });
  const summary = await (view ? withLiveView(`${portName(flags)}, into ${out}`, flags, start) : start());
  for (const [name, { pulses, deckBytes }] of Object.entries(summary.boards ?? { 'the board': summary }))
    if (pulses + deckBytes === 0)
      warn(`no raw light came from ${name}, so its poses can be viewed but not tracked again. Run pharos doctor.`);
  if (json) console.log(JSON.stringify(summary));
  else note(`Recorded ${out}: ${describe(summary)}.`);
}
