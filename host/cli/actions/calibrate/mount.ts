import { calibrateMount } from '../../../calibrate/mount/calibrate-mount.js';
import { calibrateMountFromStreams, type MountStreamOptions } from '../../../calibrate/mount/calibrate-streams.js';
import { changePoses, composeTrack, type MountStreams, pairStreams } from '../../../calibrate/mount/pairs.js';
import { InputError, NoAnswerError } from '../../../errors.js';
import type { Warn } from '../../../formats/io/warnings.js';
import { mountSummary, readMount } from '../../../formats/mount-file.js';
import { readPairs } from '../../../formats/pairs.js';
import { poseStreamText, readPoseStream } from '../../../formats/pose-stream.js';
import { invert } from '../../../math/pose.js';
import type { PosePair } from '../../../model/mount.js';
import { describeMount, mountReport } from '../../../report/mount-report.js';
import { type DeliveryOptions, deliver, warn } from '../../messages.js';
import { warningLog } from '../../warning-log.js';

interface Options extends MountStreamOptions, DeliveryOptions {
  head?: string;
  sensor?: string;
  invertHead?: boolean;
  invertSensor?: boolean;
  mount?: string;
}

async function read(file: string | undefined, options: Options, warn: Warn): Promise<PosePair[] | MountStreams> {
  const { head, sensor, invertHead, invertSensor } = options;
  if (file && !head && !sensor) {
    if (options.timeOffset !== undefined)
      throw new InputError('pairs are simultaneous already. Leave out --time-offset, or give --head and --sensor.');
    const pairs = await readPairs(file, { warn });
    return changePoses(pairs, invertHead ? invert : undefined, invertSensor ? invert : undefined);
  }
  if (file || !head || !sensor) throw new InputError('give either a pairs file, or both --head and --sensor.');
  const streams = { head: await readPoseStream(head, { warn }), sensor: await readPoseStream(sensor, { warn }) };
  if (invertHead) for (const sample of streams.head) sample.pose = invert(sample.pose);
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

export async function run(file: string | undefined, options: Options): Promise<void> {
  if (options.mount) return applyMount(options.mount, file, options);
  const log = warningLog();
  const input = await read(file, options, log.warn);
  const found = Array.isArray(input) ? calibrateMount(input, options) : calibrateMountFromStreams(input, options);
  const calibration = log.adopt(found);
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
