import { calibrateStations } from '../../../calibrate/stations/calibrate-stations.js';
import { stationsText } from '../../../formats/stations-file.js';
import { describeStations, stationsReport } from '../../../report/stations-report.js';
import { walkAction } from '../walk.js';

export const run = walkAction({
  calibrate: calibrateStations,
  fileText: ({ stations }) => stationsText(stations),
  describe: describeStations,
  report: stationsReport,
});
