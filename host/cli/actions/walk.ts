// What `calibrate stations` and `calibrate rig` have in common: both read a walk and write one file.
import type { CalibrationOptions, Walk } from '../../calibrate/lighthouse/walk.js';
import { readWalk } from '../../calibrate/read-walk.js';
import type { RecordingOptions } from '../../track/recording.js';
import { checkOneStandardOutput, type DeliveryOptions, deliver, progress } from '../messages.js';
import { warningLog } from '../warning-log.js';

interface WalkJob<Result> {
  calibrate(walk: Walk, options: CalibrationOptions): Result;
  fileText(result: Result): string;
  describe(result: Result): string;
  report(result: Result): string;
}

type WalkAction = (file: string, options: RecordingOptions & DeliveryOptions & CalibrationOptions) => Promise<void>;

export function walkAction<Result extends { summary: { warnings: string[] } }>(job: WalkJob<Result>): WalkAction {
  return async (file, options) => {
    checkOneStandardOutput(options);
    const log = warningLog();
    progress('reading the recording');
    const walk = await readWalk(file, { ...options, warn: log.warn });
    const found = job.calibrate(walk, { baseline: options.baseline, onProgress: progress });
    const result = { ...found, summary: log.adopt(found.summary) };
    const outcome = { result: job.fileText(result), summary: result.summary, text: job.describe(result) };
    await deliver(options, { ...outcome, report: () => job.report(result) });
  };
}
