import type { Command } from 'commander';
import { DEFAULT_ROUNDS } from '../../calibrate/beacons/back-projection.js';
import { calibrateBeacons } from '../../calibrate/beacons/calibrate-beacons.js';
import { BEACON_METHODS, type BeaconOptions } from '../../calibrate/beacons/types.js';
import { calibratedBeaconsText, readBeacons } from '../../formats/beacons-file.js';
import { checkWritable } from '../../formats/output.js';
import { beaconsReport, summarizeBeacons } from '../../report/beacons-report.js';
import { type DeliveryOptions, deliver, progress } from '../messages.js';
import { choiceOption, jsonOption, outOption, positiveInteger, reportOption } from '../options.js';
import { addSurveyOptions, readSurvey, type SurveyOptions } from '../survey-options.js';
import { warningLog } from '../warning-log.js';

interface Options extends SurveyOptions, DeliveryOptions, Omit<BeaconOptions, 'anchors'> {
  anchors?: string;
}

async function run(file: string, options: Options): Promise<void> {
  // The result may replace the beacons that it started from.
  await checkWritable(options.out, [file, options.cameras, options.anchors]);
  await checkWritable(options.report, [file, options.cameras, options.anchors, options.beacons]);
  const log = warningLog();
  const anchors = options.anchors === undefined ? [] : await readBeacons(options.anchors, { warn: log.warn });
  const survey = await readSurvey(file, options, log.warn);
  const found = calibrateBeacons(...survey, { ...options, anchors, onProgress: progress });
  found.warnings.forEach(log.warn);
  const calibration = { ...found, warnings: log.warnings };
  const { beacons, errors: _, history: __, ...figures } = calibration;
  const listed = beacons.map(({ name, position, sigmas, sightings, flag }) => ({
    name,
    position,
    sigmas,
    sightings,
    flag,
  }));
  await deliver(options, {
    result: calibratedBeaconsText(beacons),
    report: () => beaconsReport(calibration),
    summary: { ...figures, beacons: listed },
    text: summarizeBeacons(calibration),
  });
}

export function define(command: Command): void {
  addSurveyOptions(command, 'rough positions to start from')
    .option('--anchors <file>', 'beacon,x,y,z of three or more surveyed beacons, which set the frame and are held')
    .option('--loose-anchors', 'do not hold the anchors: only move the result onto them as a whole')
    .addOption(
      choiceOption('--method <method>', "adjust everything at once, or the paper's alternation", BEACON_METHODS),
    )
    .option('--rounds <n>', 'the most rounds of back-projection', positiveInteger, DEFAULT_ROUNDS)
    .addOption(outOption('the beacons, with their uncertainties,'))
    .addOption(reportOption())
    .addOption(jsonOption())
    .action(run);
}
