import type { Command } from 'commander';
import { CEILING_DEFAULTS } from '../../../simulate/ceiling/settings.js';
import { deferred } from '../../deferred.js';
import { jsonOption, nonNegativeNumber, positiveInteger, seedOption } from '../../options.js';

export function define(command: Command): void {
  const { observations, noise } = CEILING_DEFAULTS;
  command
    .requiredOption('--out <folder>', 'write sightings, cameras, beacons as drawn, anchors and the truth here')
    .addOption(seedOption())
    .option('--observations <n>', 'frames, each of 12 to 20 sightings', positiveInteger, observations)
    .option('--noise <metres>', 'on the detector, in u and in v', nonNegativeNumber, noise)
    .option('--wild <share>', 'of the sightings that land anywhere on the detector', nonNegativeNumber, 0)
    .option('--timed', 'light the LEDs 1 ms apart while the head moves, and give each sighting its time')
    .addOption(jsonOption())
    .action(deferred(() => import('../../actions/simulate/ceiling.js')));
}
