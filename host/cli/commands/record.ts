import type { Command } from 'commander';
import { deferred } from '../deferred.js';
import { addViewOptions, jsonOption, outOption } from '../options.js';
import { baudOption, portsOption, secondsOption, timeOption } from '../port-options.js';

export function define(command: Command): void {
  command
    .addOption(portsOption())
    .addOption(baudOption())
    .addOption(secondsOption())
    .addOption(timeOption("whose clock paces the file's time stamps"))
    .addOption(outOption('the recording').makeOptionMandatory())
    .option('--force', 'overwrite the file if it exists')
    .addOption(jsonOption())
    .option('--view', 'watch in the browser meanwhile, with what is covered for calibration and where to go next');
  addViewOptions(command).action(deferred(() => import('../actions/record.js')));
}
