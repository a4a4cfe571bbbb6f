// The options that say which pose is reported, for the commands that give poses.
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Pose } from '../math/pose.js';
import { POSE_FLAGS } from '../model/reported-pose.js';
import type { PoseFlag } from '../model/tracking.js';
import { nonNegativeNumber } from './options.js';

function flagList(text: string, earlier: PoseFlag[] = []): PoseFlag[] {
  const flags = text.toLowerCase().split(/[,+\s]+/) as PoseFlag[];
  if (!flags.every((flag) => POSE_FLAGS.includes(flag)))
    throw new InvalidArgumentError(`Give one or more of ${POSE_FLAGS.join(', ')}, with commas between them.`);
  return [...earlier, ...flags];
}

function bodyPose(text: string): Pose {
  const numbers = text.split(',').map((part) => (part.trim() === '' ? Number.NaN : Number(part)));
  if (![3, 7].includes(numbers.length) || !numbers.every(Number.isFinite))
    throw new InvalidArgumentError('Give x,y,z in metres, or x,y,z,qw,qx,qy,qz, such as 0,0,-0.1,1,0,0,0.');
  return [...numbers, 1, 0, 0, 0].slice(0, 7) as Pose;
}

export const fullOption = (): Option => new Option('--full', 'add sigma, sigmaRotation and the velocity to CSV');

export const predictOption = (from: string): Option =>
  new Option('--predict <seconds>', `give the pose that far ahead of ${from}`).argParser(nonNegativeNumber);

/** Their values are ReportOptions as they stand. */
export const addPoseOptions = (command: Command): Command =>
  command
    .option('--skip <flags>', `leave out poses with any of these flags: ${POSE_FLAGS.join(', ')}`, flagList)
    .option(
      '--body <x,y,z,qw,qx,qy,qz>',
      "report this frame on the rig, such as a tool's tip (default: the rig's body)",
      bodyPose,
    );

export const rosFramesOption = (): Option =>
  new Option('--ros-frames <world,body>', 'the names of the two frames in ROS (default: map,base_link)').argParser(
    (text) => text.split(','),
  );
