import type { Command } from 'commander';
import { imuText, positionsText } from '../../formats/imu.js';
import { writeFolder } from '../../formats/output.js';
import { poseStreamText } from '../../formats/pose-stream.js';
import { DEGREE } from '../../math/units.js';
import { IMU_DEFAULTS as DEFAULTS, IMU_MOTIONS, simulateImu } from '../../simulate/imu/scene.js';
import { deliver } from '../messages.js';
import { choiceOption, finiteNumber, jsonOption, nonNegativeNumber, positiveNumber, seedOption } from '../options.js';

type Options = Omit<typeof DEFAULTS, 'drift'> & { out: string; json?: boolean; driftDegreesPerMinute: number };

async function run({ out, json, driftDegreesPerMinute, ...settings }: Options): Promise<void> {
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

export function define(command: Command): void {
  command
    .requiredOption('--out <folder>', 'write imu.csv, optical.csv, truth.csv and truth.json here')
    .addOption(seedOption())
    .option('--seconds <n>', 'how long the recording is; the first three are at rest', positiveNumber, DEFAULTS.seconds)
    .option('--imu-hz <rate>', 'samples a second of the IMU', positiveNumber, DEFAULTS.imuHz)
    .option('--optical-hz <rate>', 'samples a second of the camera', positiveNumber, DEFAULTS.opticalHz)
    .addOption(choiceOption('--motion <motion>', 'how the device moves', IMU_MOTIONS))
    .option('--drift-degrees-per-minute <rate>', "of the IMU's heading", finiteNumber, 0)
    .option('--time-offset <seconds>', 'optical time minus IMU time', finiteNumber, DEFAULTS.timeOffset)
    .option('--noise <metres>', 'of the optical positions, on each axis', nonNegativeNumber, DEFAULTS.noise)
    .option('--dropouts <share>', 'of the time in which the marker is hidden', nonNegativeNumber, DEFAULTS.dropouts)
    .option('--head-mounted', 'the camera is on a moving head, whose IMU goes to head.csv')
    .option('--raw', "leave out the IMU's quaternion")
    .addOption(jsonOption())
    .action(run);
}
