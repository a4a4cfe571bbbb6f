import { type Command, InvalidArgumentError, Option } from 'commander';
import { calibrateMount } from '../../calibrate/mount/calibrate-mount.js';
import { calibrateMountFromStreams, type MountStreamOptions } from '../../calibrate/mount/calibrate-streams.js';
import { composeTrack, type MountStreams, pairStreams, withSensorInverted } from '../../calibrate/mount/pairs.js';
import { MOUNT_METHODS, type PosePair } from '../../calibrate/mount/types.js';
import { InputError, NoAnswerError } from '../../errors.js';
import { mountSummary, readMount } from '../../formats/mount-file.js';
import { checkWritable } from '../../formats/output.js';
import { readPairs } from '../../formats/pairs.js';
import { poseStreamText, readPoseStream } from '../../formats/pose-stream.js';
import type { Warn } from '../../formats/warnings.js';
import { invert, type Pose } from '../../math/pose.js';
import { describeMount, mountReport } from '../../report/mount-report.js';
import { type DeliveryOptions, deliver, warn } from '../messages.js';
import { choiceOption, finiteNumber, jsonOption, outOption, reportOption } from '../options.js';
import { warningLog } from '../warning-log.js';

interface Options extends MountStreamOptions, DeliveryOptions {
  head?: string;
  sensor?: string;
  invertSensor?: boolean;
  mount?: string;
}

function pose(text: string): Pose {
  const values = text.split(',').map(finiteNumber);
  if (values.length !== 7) throw new InvalidArgumentError('Give seven numbers: x,y,z,qw,qx,qy,qz.');
  return values as Pose;
}

async function read(file: string | undefined, options: Options, warn: Warn): Promise<PosePair[] | MountStreams> {
  const { head, sensor, invertSensor } = options;
  if (file && !head && !sensor) {
    if (options.timeOffset !== undefined)
      throw new InputError('pairs are simultaneous already. Leave out --time-offset, or give --head and --sensor.');
    const pairs = await readPairs(file, { warn });
    return invertSensor ? withSensorInverted(pairs) : pairs;
  }
  if (file || !head || !sensor) throw new InputError('give either a pairs file, or both --head and --sensor.');
  const streams = { head: await readPoseStream(head, { warn }), sensor: await readPoseStream(sensor, { warn }) };
  if (invertSensor) for (const sample of streams.sensor) sample.pose = invert(sample.pose);
  return streams;
}

async function applyMount(mountFile: string, file: string | undefined, options: Options): Promise<void> {
  const { headFromSource, timeOffset } = await readMount(mountFile, { warn });
  const input = await read(file, options, warn);
  const pairs = Array.isArray(input) ? input : pairStreams(input, options.timeOffset ?? timeOffset);
  if (pairs.length === 0)
    throw new NoAnswerError(
      'the two trackers never have a pose at the same time. Give their offset with --time-offset.',
    );
  const result = poseStreamText(composeTrack(pairs, headFromSource));
  await deliver(options, { result, summary: { poses: pairs.length }, text: `Composed ${pairs.length} poses.` });
}

async function run(file: string | undefined, options: Options): Promise<void> {
  for (const path of [options.out, options.report])
    await checkWritable(path, [file, options.head, options.sensor, options.mount]);
  if (options.mount) return applyMount(options.mount, file, options);
  const log = warningLog();
  const input = await read(file, options, log.warn);
  const found = Array.isArray(input) ? calibrateMount(input, options) : calibrateMountFromStreams(input, options);
  found.warnings.forEach(log.warn);
  const calibration = { ...found, warnings: log.warnings };
  const summary = mountSummary(calibration);
  const content = (out: string): string =>
    /\.json$/i.test(out)
      ? `${JSON.stringify(summary)}\n`
      : poseStreamText(composeTrack(found.pairs, found.headFromSource));
  await deliver(options, {
    result: options.out && content(options.out),
    report: () => mountReport(calibration),
    summary,
    text: describeMount(calibration),
  });
}

export function define(command: Command): void {
  const mount = new Option('--mount <file.json>', 'do not calibrate: compose the track with this saved mount');
  command
    .argument('[pairs]', 'simultaneous poses: R_x..R_qz (world from head) and T_x..T_qz (source from sensor)')
    .option('--head <file>', 'instead of pairs: a pose stream of world from head, as CSV or TUM text')
    .option('--sensor <file>', 'with --head: a pose stream of source from sensor, on its own clock')
    .option('--invert-sensor', "the sensor's poses are sensor from source, such as a camera's pose over a target")
    .option('--time-offset <seconds>', 'head time minus sensor time, if known', finiteNumber)
    .addOption(choiceOption('--method <method>', "robust least squares, or the paper's averaging", MOUNT_METHODS))
    .option('--guess <pose>', 'start the alternation from this head from source: x,y,z,qw,qx,qy,qz', pose)
    .addOption(mount.conflicts(['report', 'guess']))
    .addOption(outOption("the sensor's track in the world (or the mount, if the name ends in .json)"))
    .addOption(reportOption())
    .addOption(jsonOption())
    .action(run);
}
