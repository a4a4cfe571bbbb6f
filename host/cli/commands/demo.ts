import type { Command } from 'commander';
import { deferred } from '../deferred.js';
import { addViewOptions, formatOption } from '../options.js';
import { secondsOption } from '../port-options.js';

export function define(command: Command): void {
  addViewOptions(command.addOption(secondsOption()).addOption(formatOption())).action(
    deferred(() => import('../actions/demo.js')),
  );
}
