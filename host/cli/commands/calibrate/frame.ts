import type { Command } from 'commander';
import { deferred } from '../../deferred.js';
import { addFrameOptions } from '../../frame-options.js';
import { finiteNumber, jsonOption, outOption, reportOption } from '../../options.js';
import { addRecordingOptions } from '../../recording-options.js';

export function define(command: Command): void {
  command.argument('<file>', 'a recording in which the rig rests on the origin, on a point along x, and on the floor');
  addFrameOptions(addRecordingOptions(command))
    .option('--at <times>', "the marks' times in seconds, as 5.1,12,19 (default: each rest is a mark)", (text) =>
      text.split(',').map(finiteNumber),
    )
    .addOption(outOption('the stations file'))
    .option('--rig-out <file>', 'write the rig, scaled like the room, to this file')
    .addOption(reportOption())
    .addOption(jsonOption())
    .action(deferred(() => import('../../actions/calibrate/frame.js')));
}
