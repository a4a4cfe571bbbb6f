import type { Command } from 'commander';
import { TRACK_METHODS } from '../../model/tracking.js';
import { deferred } from '../deferred.js';
import { choiceOption, formatOption, jsonOption, outOption, stationId } from '../options.js';
import { addPoseOptions, fullOption, predictOption } from '../pose-options.js';
import { addRecordingOptions } from '../recording-options.js';

export function define(command: Command): void {
  addPoseOptions(addRecordingOptions(command))
    .addOption(predictOption("each pose's own time"))
    .argument(
      '<file>',
      'pulses, angles, VRduino ticks or lines, libsurvive .rec, deck bytes or MCAP; - for standard input',
    )
    .option('--station <id>', 'without a stations file, the station whose frame is the world (in hex)', stationId)
    .addOption(choiceOption('--method <method>', 'how poses are solved', TRACK_METHODS))
    .addOption(formatOption())
    .addOption(fullOption())
    .addOption(outOption('the poses'))
    .addOption(jsonOption())
    .action(deferred(() => import('../actions/track.js')));
}
