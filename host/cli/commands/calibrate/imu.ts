import type { Command } from 'commander';
import { DEFAULT_CUTOFF_HZ, IMU_METHODS } from '../../../model/imu.js';
import { deferred } from '../../deferred.js';
import { choiceOption, finiteNumber, jsonOption, outOption, positiveNumber, reportOption } from '../../options.js';

export function define(command: Command): void {
  command
    .requiredOption('--imu <file>', 't,gx,gy,gz,ax,ay,az with gravity included, and optionally qw,qx,qy,qz')
    .requiredOption('--optical <file>', 'positions t,x,y,z of the same device, as CSV or TUM text')
    .option('--head <file>', 'the IMU file or pose stream of a moving camera, in whose frame the positions are')
    .addOption(choiceOption('--method <method>', 'a pure rotation, or any matrix and its polar factor', IMU_METHODS))
    .option('--time-offset <seconds>', 'optical time minus IMU time, if known', finiteNumber)
    .option('--cutoff <hz>', 'of the DC-blocking filters', positiveNumber, DEFAULT_CUTOFF_HZ)
    .option('--memory <seconds>', 'time constant of the forgetting (default: what fits best)', positiveNumber)
    .addOption(outOption('the corrected orientation over time'))
    .addOption(reportOption())
    .addOption(jsonOption())
    .action(deferred(() => import('../../actions/calibrate/imu.js')));
}
