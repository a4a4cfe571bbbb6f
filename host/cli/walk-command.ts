// What `calibrate stations` and `calibrate rig` have in common: both read a walk and write one file.
import type { Command } from 'commander';
import type { CalibrationOptions, Walk } from '../calibrate/lighthouse/walk.js';
import { checkWritable } from '../formats/output.js';
import { readWalk } from '../track/read-walk.js';
import type { RecordingOptions } from '../track/recording.js';
import { checkOneStandardOutput, type DeliveryOptions, deliver, progress } from './messages.js';
import { jsonOption, outOption, positiveNumber, reportOption } from './options.js';
import { addRecordingOptions } from './recording-options.js';
import { warningLog } from './warning-log.js';

export interface WalkJob<Result> {
  /** What `--out` is, for the help. */
  product: string;
  calibrate(walk: Walk, options: CalibrationOptions): Result;
  fileText(result: Result): string;
  describe(result: Result): string;
  report(result: Result): string;
}

export function defineWalkCommand<Result extends { summary: { warnings: string[] } }>(
  command: Command,
  job: WalkJob<Result>,
): void {
  addRecordingOptions(command.argument('<file>', 'any recording that `pharos track` reads'))
    .option(
      '--baseline <metres>',
      'the taped distance between the first two stations, which sets the scale',
      positiveNumber,
    )
    .addOption(outOption(job.product))
    .addOption(reportOption())
    .addOption(jsonOption())
    .action(async (file: string, options: RecordingOptions & DeliveryOptions & CalibrationOptions) => {
      checkOneStandardOutput(options);
      for (const path of [options.out, options.report]) await checkWritable(path, [file]);
      const log = warningLog();
      progress('reading the recording');
      const walk = await readWalk(file, { ...options, warn: log.warn });
      const result = job.calibrate(walk, { baseline: options.baseline, onProgress: progress });
      result.summary.warnings.forEach(log.warn);
      result.summary.warnings = log.warnings;
      const outcome = { result: job.fileText(result), summary: result.summary, text: job.describe(result) };
      await deliver(options, { ...outcome, report: () => job.report(result) });
    });
}
