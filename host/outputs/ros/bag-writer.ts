import rosmsg from '@foxglove/rosmsg';
import serialization from '@foxglove/rosmsg2-serialization';
import { McapWriter } from '@mcap/core';
import { stringify } from 'yaml';
import type { Output } from '../../formats/io/output.js';
import { definitionOf, fullNameOf } from './definitions.js';
import type { RosMessage, RosType } from './messages.js';

interface BagTopic {
  type: RosType;
  channelId: number;
  encoder: serialization.MessageWriter;
  count: number;
}

/** The form of metadata.yaml that Humble writes. Later releases read it too. */
const METADATA_VERSION = 5;

/** Writes ROS 2 messages as rosbag2 stores them in MCAP. */
export class BagWriter {
  readonly topics = new Map<string, BagTopic>();
  private readonly schemas = new Map<RosType, number>();
  private readonly writer: McapWriter;
  private span?: [first: bigint, last: bigint];

  constructor(output: Output) {
    let position = 0n;
    const write = (bytes: Uint8Array): Promise<void> => {
      position += BigInt(bytes.length);
      // The library uses its buffer again, and an output may keep what it is given.
      return output.write(bytes.slice());
    };
    this.writer = new McapWriter({ writable: { write, position: () => position } });
  }

  get seconds(): number {
    return this.span ? Number(this.span[1] - this.span[0]) / 1e9 : 0;
  }

  async add({ topic: name, type, content }: RosMessage, time: bigint): Promise<void> {
    if (!this.span) await this.writer.start({ profile: 'ros2', library: 'pharos-tracker' });
    const [first, last] = this.span ?? [time, time];
    this.span = [time < first ? time : first, time > last ? time : last];
    const topic = this.topics.get(name) ?? (await this.declare(name, type));
    const data = topic.encoder.writeMessage(content);
    await this.writer.addMessage({
      channelId: topic.channelId,
      sequence: topic.count++,
      logTime: time,
      publishTime: time,
      data,
    });
  }

  end(): Promise<void> {
    return this.writer.end();
  }

  /** The metadata.yaml of a folder that holds this file under that name. */
  metadata(path: string): string {
    const [first, last] = this.span ?? [0n, 0n];
    const topics = [...this.topics].map(([name, { type, count }]) => ({
      topic_metadata: { name, type: fullNameOf(type), serialization_format: 'cdr', offered_qos_profiles: '' },
      message_count: count,
    }));
    const extent = {
      starting_time: { nanoseconds_since_epoch: first },
      duration: { nanoseconds: last - first },
      message_count: topics.reduce((sum, topic) => sum + topic.message_count, 0),
    };
    const information = {
      version: METADATA_VERSION,
      storage_identifier: 'mcap',
      ...extent,
      topics_with_message_count: topics,
      compression_format: '',
      compression_mode: '',
      relative_file_paths: [path],
      files: [{ path, ...extent }],
    };
    return stringify({ rosbag2_bagfile_information: information }, { aliasDuplicateObjects: false });
  }

  private async declare(name: string, type: RosType): Promise<BagTopic> {
    const definition = definitionOf(type);
    const schema = { name: fullNameOf(type), encoding: 'ros2msg', data: Buffer.from(definition) };
    const schemaId = this.schemas.get(type) ?? (await this.writer.registerSchema(schema));
    this.schemas.set(type, schemaId);
    const metadata = new Map([['offered_qos_profiles', '']]);
    const channelId = await this.writer.registerChannel({ topic: name, schemaId, messageEncoding: 'cdr', metadata });
    const encoder = new serialization.MessageWriter(rosmsg.parse(definition, { ros2: true }));
    const topic = { type, channelId, encoder, count: 0 };
    this.topics.set(name, topic);
    return topic;
  }
}
