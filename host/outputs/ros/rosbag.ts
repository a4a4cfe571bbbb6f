import { existsSync, readdirSync, statSync } from 'node:fs';
import { mkdir, rmdir } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { InputError, NoAnswerError } from '../../errors.js';
import { fileFault } from '../../formats/io/faults.js';
import type { Source } from '../../formats/io/input.js';
import { type Output, withOutput, writeOutputs } from '../../formats/io/output.js';
import { nanosecondsOf } from '../../model/host-clock.js';
import type { TrackOptions } from '../../track/track.js';
import { STATION_WORLD_WARNING } from '../axes.js';
import { recordedReports } from '../recorded-poses.js';
import type { BagWriter } from './bag-writer.js';
import { checkFrames, type RosFrames, rosMessages } from './messages.js';

export interface RosbagOptions extends Omit<TrackOptions, 'predict'> {
  rosFrames?: RosFrames;
  /** Replace a bag that is there. */
  force?: boolean;
}

export interface RosbagSummary {
  poses: number;
  seconds: number;
  /** How many messages each has. */
  topics: Record<string, number>;
}

/** A bag is a folder, as `ros2 bag record` makes it. A path that ends in .mcap gets the bag's one file alone. */
export async function exportRosbag(source: Source, path: string, options: RosbagOptions = {}): Promise<RosbagSummary> {
  checkFrames(options.rosFrames);
  checkTarget(path, options.force);
  if (/\.mcap$/i.test(path)) return (await withOutput(path, (output) => writeBag(source, output, options))).summary;
  const name = `${basename(resolve(path))}_0.mcap`;
  const existed = existsSync(path);
  if (!existed) await mkdir(path).catch((error) => Promise.reject(fileFault('write', path, error)));
  try {
    const { bag, summary } = await withOutput(join(path, name), (output) => writeBag(source, output, options));
    await writeOutputs([{ path: join(path, 'metadata.yaml'), content: bag.metadata(name) }]);
    return summary;
  } catch (error) {
    if (!existed) await rmdir(path).catch(() => {});
    throw error;
  }
}

function checkTarget(path: string, force = false): void {
  if (path === '-') throw new InputError('a bag cannot go to standard output. Give --rosbag the name of a new folder.');
  if (force || !existsSync(path) || (statSync(path).isDirectory() && readdirSync(path).length === 0)) return;
  throw new InputError(`${path} exists. Choose another name, or add --force to overwrite it.`);
}

async function writeBag(
  source: Source,
  output: Output,
  options: RosbagOptions,
): Promise<{ bag: BagWriter; summary: RosbagSummary }> {
  const bag = new (await import('./bag-writer.js')).BagWriter(output);
  const count = { poses: 0, unstated: 0, leaning: 0, ambiguous: 0 };
  for await (const reports of recordedReports(source, options))
    for (const report of reports) {
      if (!(report.time >= 0 && report.time < 2 ** 31))
        throw new InputError(`ROS has no time stamp for ${report.time} s. Shift the recording's times to start at 0.`);
      for (const message of rosMessages(report, options.rosFrames)) await bag.add(message, nanosecondsOf(report.time));
      count.poses++;
      if (report.pose.sigma === undefined) count.unstated++;
      if (report.pose.flags.includes('ambiguous')) count.ambiguous++;
      if (report.world.kind === 'station') count.leaning++;
    }
  if (count.poses === 0)
    throw new NoAnswerError(
      `there is no pose to export. ${options.skip ? 'Try it without --skip.' : 'Run pharos doctor on the recording.'}`,
    );
  await bag.end();
  const doubts = [
    count.leaning > 0 && STATION_WORLD_WARNING,
    count.ambiguous > 0 &&
      `${count.ambiguous} poses are ambiguous. Their orientation is marked as unknown, and /tf leaves them out.`,
    count.unstated > 0 &&
      `${count.unstated} poses state no sigma and no velocity, so those are marked as unknown. Add --method tracked to find them from the light.`,
  ];
  for (const text of doubts) if (text) options.warn?.(text);
  const topics = Object.fromEntries([...bag.topics].map(([name, topic]) => [name, topic.count]));
  return { bag, summary: { poses: count.poses, seconds: bag.seconds, topics } };
}
