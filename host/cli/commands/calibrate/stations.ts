import type { Command } from 'commander';
import { deferred } from '../../deferred.js';
import { addWalkOptions } from '../../recording-options.js';

export function define(command: Command): void {
  addWalkOptions(command, 'the stations file').action(deferred(() => import('../../actions/calibrate/stations.js')));
}
