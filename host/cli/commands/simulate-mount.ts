import type { Command } from 'commander';
import { writeFolder } from '../../formats/output.js';
import { pairsText } from '../../formats/pairs.js';
import { poseStreamText } from '../../formats/pose-stream.js';
import { MOUNT_DEFAULTS as DEFAULTS, MOUNT_MOTIONS, simulateMount } from '../../simulate/mount/scene.js';
import { deliver } from '../messages.js';
import {
  choiceOption,
  finiteNumber,
  jsonOption,
  nonNegativeNumber,
  positiveInteger,
  positiveNumber,
  seedOption,
} from '../options.js';

async function run({ out, json, ...settings }: typeof DEFAULTS & { out: string; json?: boolean }): Promise<void> {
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

export function define(command: Command): void {
  command
    .requiredOption('--out <folder>', 'write pairs.csv, head.csv, sensor.csv and truth.json here')
    .addOption(seedOption())
    .option('--pairs <n>', 'how many pairs', positiveInteger, DEFAULTS.pairs)
    .option('--seconds <n>', 'how long the streams are', positiveNumber, DEFAULTS.seconds)
    .addOption(choiceOption('--motion <motion>', 'only the first determines the mount', MOUNT_MOTIONS))
    .option('--position-noise <metres>', 'of each tracker, on each axis', nonNegativeNumber, DEFAULTS.positionNoise)
    .option('--rotation-noise <radians>', 'of each tracker, on each axis', nonNegativeNumber, DEFAULTS.rotationNoise)
    .option('--outliers <share>', "of the sensor's readings that are wild", nonNegativeNumber, DEFAULTS.outliers)
    .option('--time-offset <seconds>', 'head time minus sensor time', finiteNumber, DEFAULTS.timeOffset)
    .addOption(jsonOption())
    .action(run);
}
