import type { Command } from 'commander';
import { deferred } from '../deferred.js';
import { formatOption } from '../options.js';
import { baudOption, portOption, secondsOption } from '../port-options.js';

export function define(command: Command): void {
  command
    .addOption(portOption())
    .addOption(baudOption())
    .addOption(formatOption())
    .addOption(secondsOption())
    .option('--osc <host:port>', 'also send each pose as an OSC message')
    .option('--opentrack <host:port>', "also send each pose to opentrack's UDP input (its usual port is 4242)")
    .action(deferred(() => import('../actions/read.js')));
}
