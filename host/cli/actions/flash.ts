import { flash } from '../../board/flash/flash.js';
import type { FirmwareOptions } from '../../board/flash/options.js';
import { buildFirmware } from '../../board/flash/script.js';
import { checkWritable, writeOutputs } from '../../formats/io/output.js';
import { resolveSetup } from '../../track/setup.js';
import { note, progress, warn } from '../messages.js';
import type { PortFlags } from '../port-options.js';

type Flags = PortFlags &
  Omit<FirmwareOptions, 'rig' | 'stations'> & { rig?: string; stations?: string; out?: string; json?: boolean };

export async function run({ out, json, ...flags }: Flags): Promise<void> {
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
