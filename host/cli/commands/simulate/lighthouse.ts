import type { Command } from 'commander';
import { DEFAULT_NOISE, MOTION_NAMES } from '../../../simulate/lighthouse/settings.js';
import { deferred } from '../../deferred.js';
import {
  choiceOption,
  jsonOption,
  nonNegativeNumber,
  positiveInteger,
  positiveNumber,
  seedOption,
} from '../../options.js';

export function define(command: Command): void {
  command
    .requiredOption('--out <folder>', 'write pulses.csv (or deck.bin), truth.csv, rig.json and stations.yaml here')
    .addOption(seedOption())
    .addOption(choiceOption('--motion <motion>', 'a walk is the one to calibrate from', MOTION_NAMES))
    .option('--seconds <n>', 'how long the light lasts', positiveNumber, 20)
    .addOption(choiceOption('--lighthouse <version>', "the stations' version", ['1', '2']))
    .option('--station-count <n>', 'up to 2 in version 1, and 16 in version 2', positiveInteger, 1)
    .addOption(choiceOption('--pair <modes>', 'the modes of two version 1 stations', ['BC', 'BA']))
    .option('--rig <rig>', 'a name or a file (default: vrduino in version 1, lighthouse-deck in version 2)')
    .option('--range <metres>', 'from a lone station to the rig (default: 1.3, or 2 for a walk)', positiveNumber)
    .option('--noise <radians>', 'the standard deviation of each angle', nonNegativeNumber, DEFAULT_NOISE)
    .option('--no-distortion', 'ideal stations, with a factory calibration of zeros')
    .addOption(jsonOption())
    .action(deferred(() => import('../../actions/simulate/lighthouse.js')));
}
