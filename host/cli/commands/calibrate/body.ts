import type { Command } from 'commander';
import { deferred } from '../../deferred.js';
import { jsonOption, outOption, reportOption } from '../../options.js';
import { addRecordingOptions } from '../../recording-options.js';

export function define(command: Command): void {
  addRecordingOptions(command.argument('<file>', 'a recording in which the rig turns about a fixed tip'))
    .addOption(outOption('the rig, with the tip as its body,'))
    .addOption(reportOption())
    .addOption(jsonOption())
    .action(deferred(() => import('../../actions/calibrate/body.js')));
}
