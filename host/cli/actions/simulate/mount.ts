import { writeFolder } from '../../../formats/io/output.js';
import { pairsText } from '../../../formats/pairs.js';
import { poseStreamText } from '../../../formats/pose-stream.js';
import { simulateMount } from '../../../simulate/mount/scene.js';
import type { MOUNT_DEFAULTS as DEFAULTS } from '../../../simulate/mount/settings.js';
import { deliver } from '../../messages.js';

export async function run({
  out,
  json,
  ...settings
}: typeof DEFAULTS & { out: string; json?: boolean }): Promise<void> {
  const { pairs, head, sensor, truth } = simulateMount(settings);
  const files = {
    'pairs.csv': pairsText(pairs),
    'head.csv': poseStreamText(head),
    'sensor.csv': poseStreamText(sensor),
    'truth.json': `${JSON.stringify(truth, undefined, 2)}\n`,
  };
  await writeFolder(out, files);
  const text = `Wrote ${Object.keys(files).join(', ')} to ${out}. Try:\n  pharos calibrate mount ${out}/pairs.csv`;
  await deliver({ json }, { summary: { files: Object.keys(files), ...truth }, text });
}
