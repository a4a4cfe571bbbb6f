import type { Command } from 'commander';
import { deferred } from '../deferred.js';
import { jsonOption, positiveNumber } from '../options.js';
import { baudOption, portOption } from '../port-options.js';
import { addRecordingOptions } from '../recording-options.js';

export function define(command: Command): void {
  addRecordingOptions(command)
    .argument('[file]', 'any recording that track reads; left out, the board is examined live')
    .addOption(portOption())
    .addOption(baudOption())
    .option('--seconds <n>', 'how long to listen to a board (default: 4, or until calibration arrives)', positiveNumber)
    .option('--self-test', 'check the board with one jumper wire and no base station')
    .option('--test-pin <pin>', 'the pin that sends the self-test its pulses (default: B4; A8 with an IMU)')
    .addOption(jsonOption())
    .action(deferred(() => import('../actions/doctor.js')));
}
