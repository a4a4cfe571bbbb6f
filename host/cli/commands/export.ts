import { type Command, Option } from 'commander';
import { TRACK_METHODS } from '../../model/tracking.js';
import { deferred } from '../deferred.js';
import { jsonOption, stationId } from '../options.js';
import { addPoseOptions, rosFramesOption } from '../pose-options.js';
import { addRecordingOptions } from '../recording-options.js';

export function define(command: Command): void {
  const method = "track the light anew in this way (default: an MCAP file's own poses, and else tracked)";
  command
    .argument('<file>', 'any recording that `pharos track` reads')
    .requiredOption('--rosbag <folder>', 'write a ROS 2 bag to this folder, or to one file if the name ends in .mcap')
    .option('--force', 'overwrite the bag if it exists')
    .addOption(rosFramesOption());
  addRecordingOptions(addPoseOptions(command))
    .option('--station <id>', 'without a stations file, the station whose frame is the world (in hex)', stationId)
    .addOption(new Option('--method <method>', method).choices(TRACK_METHODS))
    .addOption(jsonOption())
    .action(deferred(() => import('../actions/export.js')));
}
