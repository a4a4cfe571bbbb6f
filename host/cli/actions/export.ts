import { exportRosbag, type RosbagOptions } from '../../outputs/ros/rosbag.js';
import { note, warn } from '../messages.js';

interface Flags extends RosbagOptions {
  rosbag: string;
  json?: boolean;
}

export async function run(file: string, { rosbag, json, ...flags }: Flags): Promise<void> {
  const summary = await exportRosbag(file, rosbag, { ...flags, warn });
  const { poses, seconds, topics } = summary;
  if (json) console.log(JSON.stringify(summary));
  else note(`Wrote ${rosbag}: ${poses} poses over ${seconds.toFixed(1)} s, on ${Object.keys(topics).join(', ')}.`);
}
