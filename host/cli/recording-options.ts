import { type Command, InvalidArgumentError, Option } from 'commander';
import { jsonOption, outOption, positiveNumber, reportOption, rigOption, stationsOption } from './options.js';

const MULTIPLES: Record<string, number> = { k: 1e3, m: 1e6 };

function hertz(text: string): number {
  const [, number = text, prefix = ''] = /^(.*?)\s*([km]?)hz$/i.exec(text) ?? [];
  return positiveNumber(number) * (MULTIPLES[prefix.toLowerCase()] ?? 1);
}

function stationVersion(text: string): number {
  if (text !== '1' && text !== '2') throw new InvalidArgumentError('Give 1 or 2.');
  return Number(text);
}

function addLightOptions(command: Command): Command {
  const lighthouse =
    "the stations' version in an angle file (default: from the stations file, or the rate of the rows)";
  return command
    .addOption(rigOption())
    .addOption(stationsOption())
    .addOption(new Option('--clock <hz>', 'ticks a second in a pulse or tick file (default: 48MHz)').argParser(hertz))
    .option(
      '--device <name>',
      'one board of a recording of several, or the name or serial number of a libsurvive device',
    )
    .addOption(new Option('--lighthouse <1|2>', lighthouse).argParser(stationVersion));
}

export function addImuOptions(command: Command): Command {
  return command
    .option('--imu <file>', "an IMU's samples (t,gx,gy,gz,ax,ay,az) on the recording's clock")
    .option('--no-imu', "leave out the recording's own IMU samples");
}

/** The options of the commands that track a recording. Their values are RecordingOptions as they stand. */
export const addRecordingOptions = (command: Command): Command => addImuOptions(addLightOptions(command));

/** For the calibrations that read a walk. `product` is what `--out` is. */
export function addWalkOptions(command: Command, product: string): Command {
  const baseline = 'the measured distance between the first two stations, which sets the scale';
  return addLightOptions(command.argument('<file>', 'any recording that `pharos track` reads'))
    .option('--baseline <metres>', baseline, positiveNumber)
    .addOption(outOption(product))
    .addOption(reportOption())
    .addOption(jsonOption());
}
