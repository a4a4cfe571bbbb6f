import { describeKept, wiringWarnings } from '../../board/flash/advice.js';
import { flash } from '../../board/flash/flash.js';
import type { FirmwareOptions } from '../../board/flash/options.js';
import { buildFirmware } from '../../board/flash/script.js';
import { writeOutputs } from '../../formats/io/output.js';
import { resolveSetup } from '../../track/setup.js';
import { note, progress, warn } from '../messages.js';
import type { PortFlags } from '../port-options.js';

type Flags = PortFlags &
  Omit<FirmwareOptions, 'rig' | 'stations'> & {
    rig?: string;
    stations?: string;
    reset?: boolean;
    out?: string;
    json?: boolean;
  };

export async function run({ out, json, ...flags }: Flags): Promise<void> {
  const given = { ...flags, ...(await resolveSetup({ ...flags, warn })) };
  const onProgress = (share: number): void => progress(`Writing and verifying: ${Math.round(share * 100)} %`);
  const flashes = out === undefined || flags.port !== undefined;
  const { kept = {}, ...result } = flashes ? await flash({ ...given, onProgress }) : {};
  const options = { ...given, ...kept };
  const { script, flashBytes } = buildFirmware(options);
  await writeOutputs([{ path: out, content: script }]);
  for (const warning of wiringWarnings(options)) warn(warning);
  if (describeKept(kept)) note(`Kept from the board: ${describeKept(kept)}. --reset starts from the defaults.`);
  if ('port' in result)
    note(
      `Stored and verified ${flashBytes} bytes on ${result.port} (Espruino ${result.version}). Now run pharos read.`,
    );
  else if (out !== '-')
    note(`Wrote ${out}, for ${flashBytes} bytes of flash. Upload it with: espruino --no-ble -p PORT ${out}`);
  if (json) console.log(JSON.stringify({ flashBytes, ...result, out }));
}
