import { checkWritable, type Output, withOutput, writeOutputs } from '../../formats/io/output.js';
import { type PoseFormat, poseWriter } from '../../formats/pose-writer.js';
import type { TrackSummary } from '../../track/summary.js';
import { type Tracking, type TrackOptions, track } from '../../track/track.js';
import { checkOneStandardOutput, note, progress, warn } from '../messages.js';

interface Options extends TrackOptions {
  rig?: string;
  stations?: string;
  format: PoseFormat;
  out?: string;
  json?: boolean;
}

const NOWHERE: Output = { write: async () => {} };

async function writePoses(tracking: Tracking, { format, out }: Options, output: Output): Promise<void> {
  const writer = poseWriter(format);
  // The header waits for the first pose, so that a failure prints nothing.
  let { header } = writer;
  for await (const poses of tracking.batches()) {
    await output.write(header + poses.map(writer.line).join(''));
    header = '';
    if (out && process.stderr.isTTY) progress(`${tracking.summary().poses} poses`);
  }
}

function describe({ poses, sweeps, start, end, rms, flags, world }: TrackSummary): string {
  const frame = { stations: 'the stations file', station: 'the station' }[world] ?? `station ${world}`;
  const flagged = Object.entries(flags).map(([flag, count]) => ` ${count} are ${flag}.`);
  const counts = `${poses} poses from ${sweeps} sweeps over ${(end - start).toFixed(1)} s`;
  return `${counts}, in the frame of ${frame}. Residual ${(rms * 1e6).toFixed(0)} urad RMS.${flagged.join('')}`;
}

export async function run(file: string, options: Options): Promise<void> {
  checkOneStandardOutput(options);
  await checkWritable(options.out, [file, options.rig, options.stations]);
  const tracking = track(file, { ...options, warn });
  if (options.json && !options.out) await writePoses(tracking, options, NOWHERE);
  else await withOutput(options.out, (output) => writePoses(tracking, options, output));
  progress('');
  if (options.json) await writeOutputs([{ path: '-', content: `${JSON.stringify(tracking.summary())}\n` }]);
  else note(describe(tracking.summary()));
}
