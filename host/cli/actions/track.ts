import { NoAnswerError } from '../../errors.js';
import { describeUnused } from '../../findings/unused.js';
import { type Output, withOutput, writeOutputs } from '../../formats/io/output.js';
import { type PoseFormat, poseWriter } from '../../formats/pose-writer.js';
import { stationWorld } from '../../model/world.js';
import { worldOfSummary } from '../../outputs/recorded-poses.js';
import type { TrackSummary } from '../../track/summary.js';
import { type Tracking, type TrackOptions, track } from '../../track/track.js';
import { checkOneStandardOutput, note, progress, warn } from '../messages.js';

interface Options extends TrackOptions {
  rig?: string;
  stations?: string;
  format: PoseFormat;
  full?: boolean;
  out?: string;
  json?: boolean;
}

const NOWHERE: Output = { write: async () => {} };

async function writePoses(tracking: Tracking, { format, full, out }: Options, output: Output): Promise<void> {
  let world = stationWorld();
  const writer = poseWriter(format, { full, world: () => world });
  // The header waits for the first pose, so that a failure prints nothing.
  let { header } = writer;
  for await (const poses of tracking.batches()) {
    if (format === 'vrduino') world = worldOfSummary(tracking.summary());
    await output.write(header + poses.map(writer.line).join(''));
    header = '';
    if (out && process.stderr.isTTY) progress(`${tracking.summary().poses} poses`);
  }
  if (tracking.skipped === tracking.summary().poses)
    throw new NoAnswerError(
      `--skip leaves out all ${tracking.skipped} poses. Run pharos doctor to see why they are flagged.`,
    );
}

function describe({ poses, sweeps, start, end, rms, flags, world, unused = [] }: TrackSummary): string {
  const frame = { stations: 'the stations file', station: 'the station' }[world] ?? `station ${world}`;
  const flagged = Object.entries(flags).map(([flag, count]) => ` ${count} are ${flag}.`);
  const left = unused.filter(({ what }) => what === 'sweeps').map((part) => ` ${describeUnused(part)}`);
  const counts = `${poses} poses from ${sweeps} sweeps over ${(end - start).toFixed(1)} s`;
  return `${counts}, in the frame of ${frame}. Residual ${(rms * 1e6).toFixed(0)} urad RMS.${[...flagged, ...left].join('')}`;
}

export async function run(file: string, options: Options): Promise<void> {
  checkOneStandardOutput(options);
  const tracking = track(file, { ...options, warn });
  if (options.json && !options.out) await writePoses(tracking, options, NOWHERE);
  else await withOutput(options.out, (output) => writePoses(tracking, options, output));
  progress('');
  const summary = { ...tracking.summary(), skipped: options.skip && tracking.skipped };
  if (options.json) await writeOutputs([{ path: '-', content: `${JSON.stringify(summary)}\n` }]);
  else note(describe(summary) + (options.skip ? ` --skip left out ${tracking.skipped} of them.` : ''));
}
