import type { Command } from 'commander';
import { calibrateRig } from '../../calibrate/rig/calibrate-rig.js';
import { rigText } from '../../formats/rig-file.js';
import { describeRig, rigReport } from '../../report/rig-report.js';
import { defineWalkCommand } from '../walk-command.js';

export function define(command: Command): void {
  defineWalkCommand(command, {
    product: 'the rig file',
    calibrate: calibrateRig,
    fileText: ({ rig }) => rigText(rig),
    describe: describeRig,
    report: rigReport,
  });
}
