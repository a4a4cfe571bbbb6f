import type { Command } from 'commander';
import { deferred } from '../deferred.js';
import { addSurveyOptions, jsonOption, outOption, positiveNumber } from '../options.js';

export function define(command: Command): void {
  addSurveyOptions(command, 'their known positions')
    .option('--noise <sigma>', 'the standard deviation of u and of v; estimated unless given', positiveNumber)
    .option('--cold', 'solve every frame from nothing, as for unrelated photographs')
    .option('--euler', 'add the columns omega, alpha and kappa, where R = Rz(kappa) Ry(alpha) Rx(omega)')
    .addOption(outOption('the poses'))
    .addOption(jsonOption())
    .action(deferred(() => import('../actions/resect.js')));
}
