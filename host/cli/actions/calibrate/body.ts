import { calibrateBody } from '../../../calibrate/body/calibrate-body.js';
import { rigText } from '../../../formats/rig-file.js';
import { bodyReport, describeBody } from '../../../report/rooms/body-report.js';
import { walkAction } from '../walk.js';

export const run = walkAction({
  calibrate: calibrateBody,
  fileText: ({ rig }) => rigText(rig),
  describe: describeBody,
  report: bodyReport,
});
