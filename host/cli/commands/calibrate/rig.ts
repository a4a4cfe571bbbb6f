import type { Command } from 'commander';
import { deferred } from '../../deferred.js';
import { addImuOptions, addWalkOptions } from '../../recording-options.js';

export function define(command: Command): void {
  addImuOptions(addWalkOptions(command, 'the rig file')).action(
    deferred(() => import('../../actions/calibrate/rig.js')),
  );
}
