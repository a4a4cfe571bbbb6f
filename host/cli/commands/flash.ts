import { type Command, Option } from 'commander';
import { flash } from '../../board/flash/flash.js';
import { DEFAULT_DATA_PINS, DEFAULT_PINS } from '../../board/flash/pins.js';
import { BOARDS, ENGINES, type FirmwareOptions, FRONT_ENDS, POLARITIES } from '../../board/flash/plan.js';
import { buildFirmware } from '../../board/flash/script.js';
import { checkWritable, writeOutputs } from '../../formats/output.js';
import { resolveSetup } from '../../track/setup.js';
import { note, progress, warn } from '../messages.js';
import { jsonOption, outOption, rigOption, stationsOption } from '../options.js';
import { baudOption, type PortFlags, portOption } from '../port-options.js';

type Flags = PortFlags &
  Omit<FirmwareOptions, 'rig' | 'stations'> & { rig?: string; stations?: string; out?: string; json?: boolean };

const oneOf = (flags: string, description: string, choices: readonly string[]): Option =>
  new Option(flags, description).choices(choices);
const pinList = (flags: string, description: string, defaults: string[]): Option =>
  new Option(flags, `${description}, in the rig's order (default: ${defaults})`).argParser((text) => text.split(','));

async function run({ out, json, ...flags }: Flags): Promise<void> {
  const options = { ...flags, ...(await resolveSetup({ ...flags, warn })) };
  const { script, flashBytes } = buildFirmware(options);
  await checkWritable(out, [flags.rig, flags.stations]);
  const onProgress = (share: number): void => progress(`Writing and verifying: ${Math.round(share * 100)} %`);
  const result = out === undefined || flags.port !== undefined ? await flash({ ...options, onProgress }) : undefined;
  await writeOutputs([{ path: out, content: script }]);
  if (result)
    note(
      `Stored and verified ${flashBytes} bytes on ${result.port} (Espruino ${result.version}). Now run pharos read.`,
    );
  else if (out !== '-')
    note(`Wrote ${out}, for ${flashBytes} bytes of flash. Upload it with: espruino --no-ble -p PORT ${out}`);
  if (json) console.log(JSON.stringify({ flashBytes, ...result, out }));
}

export function define(command: Command): void {
  command
    .addOption(portOption())
    .addOption(baudOption())
    .addOption(oneOf('--board <board>', 'generic is any Espruino board, by setWatch (default: pico)', BOARDS))
    .addOption(oneOf('--engine <engine>', 'js has no native code (default: native on the Pico)', ENGINES))
    .addOption(rigOption())
    .addOption(stationsOption())
    .addOption(
      oneOf('--front-end <kind>', 'the receivers (default: ts3633; deck with --rig lighthouse-deck)', FRONT_ENDS),
    )
    .addOption(oneOf('--polarity <level>', "a comparator's level during light (default: low)", POLARITIES))
    .addOption(pinList('--pins <list>', "the diodes' pins", DEFAULT_PINS))
    .addOption(pinList('--data-pins <list>', "the pins of the TS4231s' D lines", DEFAULT_DATA_PINS))
    .addOption(outOption('a program for the stock espruino command (and, without --port, flash nothing)'))
    .addOption(jsonOption())
    .action(run);
}
