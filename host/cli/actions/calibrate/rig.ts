import { calibrateRig } from '../../../calibrate/rig/calibrate-rig.js';
import { rigText } from '../../../formats/rig-file.js';
import { describeRig, rigReport } from '../../../report/rig-report.js';
import { walkAction } from '../walk.js';

export const run = walkAction({
  calibrate: calibrateRig,
  fileText: ({ rig }) => rigText(rig),
  describe: describeRig,
  report: rigReport,
});
