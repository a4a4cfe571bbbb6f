import { type Command, Option } from 'commander';
import { deferred } from '../deferred.js';
import { addFrameOptions } from '../frame-options.js';
import { addViewOptions, jsonOption } from '../options.js';
import { addFirmwareOptions } from './flash.js';

export function define(command: Command): void {
  command
    .option('--out <folder>', 'keep the room, the rig and the recordings here', 'room')
    .addOption(
      new Option('--from <step>', 'repeat from this step (default: the first that is not done)').choices([
        'walk',
        'marks',
        'check',
      ]),
    );
  addViewOptions(addFirmwareOptions(addFrameOptions(command)))
    .addOption(jsonOption())
    .action(deferred(() => import('../actions/setup.js')));
}
