import { calibrateFrame } from '../../../calibrate/frame/calibrate-frame.js';
import { findMarks, stationPositions } from '../../../calibrate/frame/marks.js';
import { readPath } from '../../../calibrate/read-walk.js';
import { InputError } from '../../../errors.js';
import { rigText } from '../../../formats/rig-file.js';
import { stationsText } from '../../../formats/stations-file.js';
import { describeMarks, frameReport } from '../../../report/rooms/frame-report.js';
import type { RecordingOptions } from '../../../track/recording.js';
import type { FrameFlags } from '../../frame-options.js';
import { checkOneStandardOutput, type DeliveryOptions, deliver, progress } from '../../messages.js';
import { warningLog } from '../../warning-log.js';

type Flags = RecordingOptions & FrameFlags & DeliveryOptions & { at?: number[]; rigOut?: string };

export async function run(file: string, flags: Flags): Promise<void> {
  checkOneStandardOutput(flags);
  if (flags.rigOut === '-') throw new InputError('the rig cannot go to standard output. Give --rig-out a file name.');
  const log = warningLog();
  progress('tracking the recording');
  const marks = findMarks(await readPath(file, { ...flags, warn: log.warn }), flags.at);
  if (flags.distance && !flags.rigOut && stationPositions(marks.stations).length < 2)
    throw new InputError(
      "one station takes every length from the rig's size, so --distance must correct the rig too. Add --rig-out " +
        'FILE, and use that rig from now on.',
    );
  const found = calibrateFrame(marks, { distances: flags.distance, height: flags.height });
  const calibration = { ...found, summary: log.adopt(found.summary) };
  await deliver(flags, {
    result: stationsText(calibration.stations),
    more: [{ path: flags.rigOut, content: rigText(calibration.rig) }],
    summary: calibration.summary,
    text: describeMarks(calibration),
    report: () => frameReport(calibration),
  });
}
