import { camerasText } from '../../../formats/cameras-file.js';
import { cornersText } from '../../../formats/corners-file.js';
import { writeFolder } from '../../../formats/io/output.js';
import { type CameraSimulationOptions, simulateCamera } from '../../../simulate/camera/scene.js';
import { deliver } from '../../messages.js';

export async function run({
  out,
  json,
  ...options
}: CameraSimulationOptions & { out: string; json?: boolean }): Promise<void> {
  const { corners, truth, size } = simulateCamera(options);
  const files = { 'corners.csv': cornersText(corners), 'truth.csv': camerasText([truth]) };
  await writeFolder(out, files);
  const next = `pharos calibrate camera ${out}/corners.csv --size ${size.join('x')}`;
  const text = `Wrote ${Object.keys(files).join(', ')} to ${out}. Try:\n  ${next}`;
  await deliver({ json }, { summary: { files: Object.keys(files), ...truth, size }, text });
}
