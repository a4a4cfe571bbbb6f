import type { Command } from 'commander';
import { deferred } from '../../deferred.js';
import { jsonOption, outOption, reportOption } from '../../options.js';

export function define(command: Command): void {
  command
    .argument('<corners>', 'view,point,x,y,z,u,v: points of a flat target, and where each view shows them')
    .option('--name <camera>', "the camera's name in the result", '0')
    .option('--no-skew', 'hold the skew at 0')
    .addOption(outOption('the camera, as a cameras file,'))
    .addOption(reportOption())
    .addOption(jsonOption())
    .action(deferred(() => import('../../actions/calibrate/camera.js')));
}
