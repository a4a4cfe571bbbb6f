import type { Command } from 'commander';
import { MOUNT_DEFAULTS as DEFAULTS, MOUNT_MOTIONS } from '../../../simulate/mount/settings.js';
import { deferred } from '../../deferred.js';
import {
  choiceOption,
  finiteNumber,
  jsonOption,
  nonNegativeNumber,
  positiveInteger,
  positiveNumber,
  seedOption,
} from '../../options.js';

export function define(command: Command): void {
  command
    .requiredOption('--out <folder>', 'write pairs.csv, head.csv, sensor.csv and truth.json here')
    .addOption(seedOption())
    .option('--pairs <n>', 'how many pairs', positiveInteger, DEFAULTS.pairs)
    .option('--seconds <n>', 'how long the streams are', positiveNumber, DEFAULTS.seconds)
    .addOption(choiceOption('--motion <motion>', 'only the first determines the mount', MOUNT_MOTIONS))
    .option('--position-noise <metres>', 'of each tracker, on each axis', nonNegativeNumber, DEFAULTS.positionNoise)
    .option('--rotation-noise <radians>', 'of each tracker, on each axis', nonNegativeNumber, DEFAULTS.rotationNoise)
    .option('--outliers <share>', "of the sensor's readings that are outliers", nonNegativeNumber, DEFAULTS.outliers)
    .option('--time-offset <seconds>', 'head time minus sensor time', finiteNumber, DEFAULTS.timeOffset)
    .addOption(jsonOption())
    .action(deferred(() => import('../../actions/simulate/mount.js')));
}
