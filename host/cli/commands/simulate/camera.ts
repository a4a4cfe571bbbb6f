import type { Command } from 'commander';
import { LENS_MODELS } from '../../../model/camera-calibration.js';
import { deferred } from '../../deferred.js';
import { choiceOption, jsonOption, nonNegativeNumber, positiveInteger, seedOption } from '../../options.js';

export function define(command: Command): void {
  command
    .requiredOption('--out <folder>', 'write corners.csv and truth.csv here')
    .addOption(seedOption())
    .addOption(choiceOption('--model <model>', 'the kind of lens', LENS_MODELS))
    .option('--views <n>', 'how many pictures of the chessboard (default: 15)', positiveInteger)
    .option('--noise <pixels>', 'of each corner, on each axis (default: 0.15)', nonNegativeNumber)
    .addOption(jsonOption())
    .action(deferred(() => import('../../actions/simulate/camera.js')));
}
