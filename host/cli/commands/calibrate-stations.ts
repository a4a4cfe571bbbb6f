import type { Command } from 'commander';
import { calibrateStations } from '../../calibrate/stations/calibrate-stations.js';
import { stationsText } from '../../formats/stations-file.js';
import { describeStations, stationsReport } from '../../report/stations-report.js';
import { defineWalkCommand } from '../walk-command.js';

export function define(command: Command): void {
  defineWalkCommand(command, {
    product: 'the stations file',
    calibrate: calibrateStations,
    fileText: ({ stations }) => stationsText(stations),
    describe: describeStations,
    report: stationsReport,
  });
}
