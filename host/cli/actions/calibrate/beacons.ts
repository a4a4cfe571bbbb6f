import { calibrateSurvey } from '../../../calibrate/beacons/calibrate-beacons.js';
import { calibratedBeaconsText, readBeacons } from '../../../formats/beacons-file.js';
import type { BeaconOptions } from '../../../model/beacon-calibration.js';
import { beaconsReport, summarizeBeacons } from '../../../report/beacons-report.js';
import { Survey } from '../../../solve/resection/survey.js';
import { type DeliveryOptions, deliver, progress } from '../../messages.js';
import { warningLog } from '../../warning-log.js';
import { readSurvey, type SurveyOptions } from '../survey.js';

interface Options extends SurveyOptions, DeliveryOptions, Omit<BeaconOptions, 'anchors'> {
  anchors?: string;
}

export async function run(file: string, options: Options): Promise<void> {
  const log = warningLog();
  const anchors = options.anchors === undefined ? [] : await readBeacons(options.anchors, { warn: log.warn });
  const survey = await readSurvey(file, options, log.warn).then((inputs) => new Survey(...inputs));
  const found = calibrateSurvey(survey, { ...options, anchors, onProgress: progress });
  const calibration = log.adopt(found);
  const { beacons, errors: _, history: __, ...figures } = calibration;
  const listed = beacons.map(({ start, cone, startErrorVector, errorLength, ...shown }) => shown);
  await deliver(options, {
    result: calibratedBeaconsText(beacons),
    report: () => beaconsReport(calibration),
    summary: { ...figures, beacons: listed },
    text: summarizeBeacons(calibration),
  });
}
