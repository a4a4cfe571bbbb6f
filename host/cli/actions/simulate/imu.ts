import { imuText, positionsText } from '../../../formats/imu.js';
import { writeFolder } from '../../../formats/io/output.js';
import { poseStreamText } from '../../../formats/pose-stream.js';
import { DEGREE } from '../../../math/units.js';
import { simulateImu } from '../../../simulate/imu/scene.js';
import type { IMU_DEFAULTS as DEFAULTS } from '../../../simulate/imu/settings.js';
import { deliver } from '../../messages.js';

type Options = Omit<typeof DEFAULTS, 'drift'> & { out: string; json?: boolean; driftDegreesPerMinute: number };

export async function run({ out, json, driftDegreesPerMinute, ...settings }: Options): Promise<void> {
  const drift = (driftDegreesPerMinute * DEGREE) / 60;
  const { imu, optical, head, truth } = simulateImu({ ...settings, drift });
  const summary = {
    opticalFromImu: truth.opticalFromImu(settings.seconds),
    opticalFromImuAtStart: truth.opticalFromImu(0),
    drift,
    timeOffset: truth.timeOffset,
  };
  const files = {
    'imu.csv': imuText(imu),
    'optical.csv': positionsText(optical),
    ...(head && { 'head.csv': imuText(head) }),
    'truth.csv': poseStreamText(Array.from(imu.t, (t) => ({ t, pose: truth.opticalFromBody(t) }))),
    'truth.json': `${JSON.stringify(summary, undefined, 2)}\n`,
  };
  await writeFolder(out, files);
  const inputs = `--imu ${out}/imu.csv --optical ${out}/optical.csv${head ? ` --head ${out}/head.csv` : ''}`;
  const text = `Wrote ${Object.keys(files).join(', ')} to ${out}. Try:\n  pharos calibrate imu ${inputs}`;
  await deliver({ json }, { summary: { files: Object.keys(files), ...summary }, text });
}
