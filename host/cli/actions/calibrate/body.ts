import { calibrateBody } from '../../../calibrate/body/calibrate-body.js';
import { readPath } from '../../../calibrate/read-walk.js';
import { rigText } from '../../../formats/rig-file.js';
import { bodyReport, describeBody } from '../../../report/rooms/body-report.js';
import type { RecordingOptions } from '../../../track/recording.js';
import { checkOneStandardOutput, type DeliveryOptions, deliver, progress } from '../../messages.js';
import { warningLog } from '../../warning-log.js';

export async function run(file: string, flags: RecordingOptions & DeliveryOptions): Promise<void> {
  checkOneStandardOutput(flags);
  const log = warningLog();
  progress('tracking the recording');
  const found = calibrateBody(await readPath(file, { ...flags, warn: log.warn }));
  const calibration = { ...found, summary: log.adopt(found.summary) };
  await deliver(flags, {
    result: rigText(calibration.rig),
    summary: calibration.summary,
    text: describeBody(calibration),
    report: () => bodyReport(calibration),
  });
}
