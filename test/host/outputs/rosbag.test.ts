import { existsSync, readFileSync } from 'node:fs';
import { parse as parseDefinition } from '@foxglove/rosmsg';
import { ros2humble } from '@foxglove/rosmsg-msgs-common';
import { MessageReader } from '@foxglove/rosmsg2-serialization';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { record } from '../../../host/board/record.js';
import { exportRosbag } from '../../../host/outputs/ros/rosbag.js';
import { packagePath } from '../../../host/package-root.js';
import { track } from '../../../host/track/track.js';
import { useScratch } from '../../support/scratch.js';
import { collect, line, poseLines } from '../board/support.js';
import { openIndexed, portOf } from '../formats/mcap/support.js';

const scratch = useScratch();
const RELEASED = packagePath('test/released/5456517/board.mcap');

/** Decodes by Humble's own definitions, and holds those in the bag to the same result. */
async function messagesIn(path) {
  const bag = await openIndexed(path);
  expect(bag.header.profile).toBe('ros2');
  const topics = {};
  for (const { topic, schemaId, messageEncoding } of bag.channelsById.values()) {
    const schema = bag.schemasById.get(schemaId);
    expect([messageEncoding, schema.encoding]).toEqual(['cdr', 'ros2msg']);
    const theirs = new MessageReader([ros2humble[schema.name.replace('/msg/', '/')], ...Object.values(ros2humble)]);
    const ours = new MessageReader(parseDefinition(Buffer.from(schema.data).toString(), { ros2: true }));
    const messages = await collect(bag.readMessages({ topics: [topic] }));
    topics[topic] = messages.map(({ data, logTime }) => ({ ...theirs.readMessage(data), logTime }));
    expect(topics[topic][0]).toMatchObject(ours.readMessage(messages[0].data));
  }
  return topics;
}

test("a folder has each board's poses at the host's times, in REP 103's axes, and metadata that agrees", async () => {
  const room = line('known 0 model=1 place=0,0,2,1,0,0,0') + line('setup known=1');
  // Ahead, left and up, and turned to the left. It comes before the board has told of its room.
  const moved = line('pose 0 0.5 0.2 0.1 0.8 0 0 0.6 0.000035 8 0 0');
  const [path, before] = [scratch('two.mcap'), Date.now()];
  await record(path, { ports: { a: portOf([moved, room]), b: portOf([room, poseLines(0, 5)]) }, reconnect: false });
  const warnings = [];
  const summary = await exportRosbag(path, scratch('bag'), { warn: (text) => warnings.push(text) });
  expect(summary.topics).toEqual({ '/pharos/a/odom': 1, '/pharos/b/odom': 5, '/tf': 6 });
  expect(warnings).toEqual([expect.stringMatching(/6 poses state no sigma/)]);

  const metadata = parse(readFileSync(scratch('bag/metadata.yaml'), 'utf8'), { intAsBigInt: true });
  const { relative_file_paths, topics_with_message_count, starting_time, duration } =
    metadata.rosbag2_bagfile_information;
  const topics = await messagesIn(scratch(`bag/${relative_file_paths[0]}`));
  for (const { topic_metadata, message_count } of topics_with_message_count)
    expect(topics[topic_metadata.name]).toHaveLength(Number(message_count));
  const [first, last] = [topics['/tf'][0].logTime, topics['/tf'].at(-1).logTime];
  expect([starting_time.nanoseconds_since_epoch, duration.nanoseconds]).toEqual([first, last - first]);

  const [{ header, child_frame_id, pose, logTime }] = topics['/pharos/a/odom'];
  expect(pose.pose).toEqual({ position: { x: 0.5, y: 0.2, z: 0.1 }, orientation: { x: 0, y: 0, z: 0.6, w: 0.8 } });
  expect([header.frame_id, child_frame_id]).toEqual(['map', 'a/base_link']);
  expect(BigInt(header.stamp.sec) * 1_000_000_000n + BigInt(header.stamp.nanosec)).toBe(logTime);
  expect(Number(logTime) / 1e6).toBeGreaterThan(before - 2);
});

test('light that is tracked anew gives the poses of track, in one file', async () => {
  const options = { method: 'tracked', body: [0, 0, 0.1, 1, 0, 0, 0] };
  const [poses, path] = [await collect(track(RELEASED, options)), scratch('one.mcap')];
  await exportRosbag(RELEASED, path, options);
  const odometry = (await messagesIn(path))['/pharos/odom'];
  const range = ({ x, y, z }) => Math.hypot(x, y, z);
  expect(odometry).toHaveLength(poses.length);
  expect(range(odometry.at(-1).pose.pose.position)).toBeCloseTo(Math.hypot(...poses.at(-1).pose.slice(0, 3)), 9);
});

test('a failure leaves no folder, and an existing bag is kept unless forced', async () => {
  await expect(exportRosbag(scratch('junk.txt', 'junk'), scratch('none'))).rejects.toThrow(/no recording/);
  expect(existsSync(scratch('none'))).toBe(false);
  const path = scratch('precious.mcap', 'precious');
  await expect(exportRosbag(RELEASED, path)).rejects.toThrow(/exists.*--force/);
  await expect(exportRosbag(scratch('junk.txt'), path, { force: true })).rejects.toThrow(/no recording/);
  expect(readFileSync(path, 'utf8')).toBe('precious');
  expect((await exportRosbag(RELEASED, path, { force: true })).poses).toBeGreaterThan(100);
});
