import { type Command, Option } from 'commander';
import { BOARDS, DEFAULT_DATA_PINS, DEFAULT_PINS, ENGINES, FRONT_ENDS, POLARITIES } from '../../board/flash/options.js';
import { IMU_CHIP_NAMES } from '../../board/imu/chips.js';
import { deferred } from '../deferred.js';
import { jsonOption, outOption, rigOption, stationsOption } from '../options.js';
import { baudOption, portOption } from '../port-options.js';

const oneOf = (flags: string, description: string, choices: readonly string[]): Option =>
  new Option(flags, description).choices(choices);
const pinList = (flags: string, description: string, defaults: string[]): Option =>
  new Option(flags, `${description}, in the rig's order (default: ${defaults})`).argParser((text) => text.split(','));

/** All that says which board it is and how it is built. */
export function addFirmwareOptions(command: Command): Command {
  return command
    .addOption(portOption())
    .addOption(baudOption())
    .addOption(oneOf('--board <board>', 'generic is any Espruino board, by setWatch (default: pico)', BOARDS))
    .addOption(oneOf('--engine <engine>', 'js has no native code (default: native on the Pico)', ENGINES))
    .addOption(rigOption())
    .addOption(
      oneOf('--front-end <kind>', 'the receivers (default: ts3633; deck with --rig lighthouse-deck)', FRONT_ENDS),
    )
    .option(
      '--lighthouse <version>',
      "the stations' version; 2 needs ts4231 or deck (default: 1; 2 for the deck)",
      Number,
    )
    .addOption(oneOf('--polarity <level>', "a comparator's level during light (default: low)", POLARITIES))
    .addOption(pinList('--pins <list>', "the diodes' pins", DEFAULT_PINS))
    .addOption(pinList('--data-pins <list>', "the pins of the TS4231s' D lines", DEFAULT_DATA_PINS))
    .addOption(oneOf('--imu <chip>', 'an IMU on SPI, which carries the pose through the dark', IMU_CHIP_NAMES))
    .option('--reset', 'take the defaults for what is not given, in place of what the board was last flashed with');
}

export function define(command: Command): void {
  addFirmwareOptions(command)
    .addOption(stationsOption())
    .addOption(outOption('a program for the stock espruino command (and, without --port, flash nothing)'))
    .addOption(jsonOption())
    .action(deferred(() => import('../actions/flash.js')));
}
