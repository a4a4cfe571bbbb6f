import type { Command } from 'commander';
import { BEACON_METHODS, DEFAULT_ROUNDS } from '../../../model/beacon-calibration.js';
import { deferred } from '../../deferred.js';
import { addSurveyOptions, choiceOption, jsonOption, outOption, positiveInteger, reportOption } from '../../options.js';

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
    .action(deferred(() => import('../../actions/calibrate/beacons.js')));
}
