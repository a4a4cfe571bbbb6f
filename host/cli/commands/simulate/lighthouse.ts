import type { Command } from 'commander';
import { RIG_IMU_DEFAULTS } from '../../../simulate/imu/settings.js';
import { DEFAULT_NOISE, MOTION_NAMES } from '../../../simulate/lighthouse/settings.js';
import { deferred } from '../../deferred.js';
import {
  choiceOption,
  finiteNumber,
  jsonOption,
  nonNegativeNumber,
  positiveInteger,
  positiveNumber,
  seedOption,
  wholeNumber,
} from '../../options.js';

const oneOrEach = (text: string): number | number[] =>
  text.includes(',') ? text.split(',').map(finiteNumber) : finiteNumber(text);

export function define(command: Command): void {
  command
    .requiredOption(
      '--out <folder>',
      'write pulses.csv (or deck.bin, or lines.csv), truth.csv, rig.json and stations.yaml here',
    )
    .addOption(seedOption())
    .addOption(choiceOption('--motion <motion>', 'a walk is the one to calibrate from', MOTION_NAMES))
    .option('--seconds <n>', 'how long the light lasts', positiveNumber, 20)
    .addOption(choiceOption('--lighthouse <version>', "the stations' version", ['1', '2']))
    .addOption(choiceOption('--front-end <name>', 'what receives version 2 light', ['deck', 'ts4231']))
    .option('--station-count <n>', 'up to 2 in version 1, and 16 in version 2', positiveInteger, 1)
    .addOption(choiceOption('--pair <modes>', 'the modes of two version 1 stations', ['BC', 'BA']))
    .option('--rig <rig>', 'a name or a file (default: lighthouse-deck for the deck, and otherwise vrduino)')
    .option('--range <metres>', 'from a lone station to the rig (default: 1.3, or 2 for a walk)', positiveNumber)
    .option('--noise <radians>', 'the standard deviation of each angle', nonNegativeNumber, DEFAULT_NOISE)
    .option('--no-distortion', 'ideal stations, with a factory calibration of zeros')
    .option('--diode-error <metres>', 'fault: each coordinate of each diode is about this far off', nonNegativeNumber)
    .option('--rig-scale <factor>', "fault: the rig's true size over the size in rig.json", positiveNumber)
    .option('--station-turn <radians>', 'fault: a station has turned this far from stations.yaml', nonNegativeNumber)
    .option('--turned-station <index>', 'which station has turned, from 0 (default: the last)', wholeNumber)
    .option('--bump-time <seconds>', 'when it turns (default: before the light begins)', nonNegativeNumber)
    .option('--calibration-error <radians>', 'fault: the factory calibration is about this wrong', nonNegativeNumber)
    .option('--echo-share <share>', 'fault: this share of the hits echoes 3 to 23 mrad later', nonNegativeNumber)
    .option('--shaded-share <share>', 'fault: each diode is half shaded for this share of the time', nonNegativeNumber)
    .option('--edge-delay <seconds>', 'fault: each edge is timed up to this late', nonNegativeNumber)
    .option('--flash-bias <seconds>', 'fault: flashes are this much too long, on all diodes or as a,b,c,d', oneOrEach)
    .option('--imu', 'write imu.csv too, from an IMU on the rig; the options below imply it')
    .option('--imu-hz <n>', `its samples a second (default: ${RIG_IMU_DEFAULTS.imuHz})`, positiveNumber)
    .option('--imu-noise <factor>', "its noise, as a multiple of a consumer IMU's (default: 1)", nonNegativeNumber)
    .option('--imu-bias <factor>', "its bias, as a multiple of a consumer IMU's (default: 1)", nonNegativeNumber)
    .option('--imu-lag <seconds>', "how late its samples are stamped (default: the rig's lag)", finiteNumber)
    .option('--imu-clock-error <share>', 'the share by which its clock runs fast (default: 0)', finiteNumber)
    .addOption(jsonOption())
    .action(deferred(() => import('../../actions/simulate/lighthouse.js')));
}
