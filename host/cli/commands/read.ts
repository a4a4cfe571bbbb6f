import { type Command, Option } from 'commander';
import { OSC_STYLES } from '../../outputs/osc-styles.js';
import { deferred } from '../deferred.js';
import { formatOption, positiveInteger } from '../options.js';
import { baudOption, collected, portsOption, secondsOption, timeOption } from '../port-options.js';
import { addPoseOptions, fullOption, predictOption, rosFramesOption } from '../pose-options.js';

export function define(command: Command): void {
  command
    .addOption(portsOption())
    .addOption(baudOption())
    .addOption(formatOption())
    .addOption(fullOption())
    .addOption(secondsOption());
  addPoseOptions(command)
    .addOption(timeOption("t is the board's own time, or Unix time"))
    .addOption(predictOption('now'))
    .option('--osc <host:port>', 'also send each pose as an OSC message')
    .addOption(new Option('--osc-style <style>', "OSC's addresses and axes (default: pharos)").choices(OSC_STYLES))
    .option(
      '--opentrack <host:port>',
      "also send each pose to opentrack's UDP input (its usual port is 4242)",
      collected,
    )
    .option('--mavlink <host:port>', 'also send each pose to PX4 or ArduPilot, as ODOMETRY over UDP', collected)
    .option('--mavlink-system <id>', "the vehicle's MAVLink system id (default: 1)", positiveInteger)
    .option('--ros <url>', 'also publish each pose through rosbridge, such as ws://localhost:9090')
    .addOption(rosFramesOption())
    .action(deferred(() => import('../actions/read.js')));
}
