import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Pose } from '../../../math/pose.js';
import { MOUNT_METHODS } from '../../../model/mount.js';
import { deferred } from '../../deferred.js';
import { choiceOption, finiteNumber, jsonOption, outOption, reportOption } from '../../options.js';

function pose(text: string): Pose {
  const values = text.split(',').map(finiteNumber);
  if (values.length !== 7) throw new InvalidArgumentError('Give seven numbers: x,y,z,qw,qx,qy,qz.');
  return values as Pose;
}

export function define(command: Command): void {
  const mount = new Option('--mount <file.json>', 'do not calibrate: compose the track with this saved mount');
  command
    .argument('[pairs]', 'simultaneous poses: R_x..R_qz (world from head) and T_x..T_qz (source from sensor)')
    .option('--head <file>', 'instead of pairs: a pose stream of world from head, as CSV or TUM text')
    .option('--sensor <file>', 'with --head: a pose stream of source from sensor, on its own clock')
    .option('--invert-head', "the head's poses are head from world")
    .option('--invert-sensor', "the sensor's poses are sensor from source, such as a camera's pose over a target")
    .option('--time-offset <seconds>', 'head time minus sensor time, if known', finiteNumber)
    .addOption(choiceOption('--method <method>', "robust least squares, or the paper's averaging", MOUNT_METHODS))
    .option('--guess <pose>', 'start the alternation from this head from source: x,y,z,qw,qx,qy,qz', pose)
    .addOption(mount.conflicts(['report', 'guess']))
    .addOption(outOption("the sensor's track in the world (or the mount, if the name ends in .json)"))
    .addOption(reportOption())
    .addOption(jsonOption())
    .action(deferred(() => import('../../actions/calibrate/mount.js')));
}
