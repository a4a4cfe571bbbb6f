import type { Command } from 'commander';
import { deferred } from '../deferred.js';
import { addViewOptions, stationId } from '../options.js';
import { baudOption, portsOption, secondsOption } from '../port-options.js';
import { addRecordingOptions } from '../recording-options.js';

export function define(command: Command): void {
  command
    .argument('[file]', 'any recording that track reads; left out, the board is shown live')
    .addOption(portsOption())
    .addOption(baudOption())
    .addOption(secondsOption());
  addRecordingOptions(addViewOptions(command))
    .option('--station <id>', 'without a stations file, the station whose frame is the world (in hex)', stationId)
    .action(deferred(() => import('../actions/view.js')));
}
