import type { Command } from 'commander';
import { IMU_DEFAULTS as DEFAULTS, IMU_MOTIONS } from '../../../simulate/imu/settings.js';
import { deferred } from '../../deferred.js';
import {
  choiceOption,
  finiteNumber,
  jsonOption,
  nonNegativeNumber,
  positiveNumber,
  seedOption,
} from '../../options.js';

export function define(command: Command): void {
  command
    .requiredOption('--out <folder>', 'write imu.csv, optical.csv, truth.csv and truth.json here')
    .addOption(seedOption())
    .option('--seconds <n>', 'how long the recording is; the first three are at rest', positiveNumber, DEFAULTS.seconds)
    .option('--imu-hz <rate>', 'samples a second of the IMU', positiveNumber, DEFAULTS.imuHz)
    .option('--optical-hz <rate>', 'samples a second of the camera', positiveNumber, DEFAULTS.opticalHz)
    .addOption(choiceOption('--motion <motion>', 'how the device moves', IMU_MOTIONS))
    .option('--drift-degrees-per-minute <rate>', "of the IMU's heading", finiteNumber, 0)
    .option('--time-offset <seconds>', 'optical time minus IMU time', finiteNumber, DEFAULTS.timeOffset)
    .option('--noise <metres>', 'of the optical positions, on each axis', nonNegativeNumber, DEFAULTS.noise)
    .option('--dropouts <share>', 'of the time in which the marker is hidden', nonNegativeNumber, DEFAULTS.dropouts)
    .option('--head-mounted', 'the camera is on a moving head, whose IMU goes to head.csv')
    .option('--raw', "leave out the IMU's quaternion")
    .addOption(jsonOption())
    .action(deferred(() => import('../../actions/simulate/imu.js')));
}
