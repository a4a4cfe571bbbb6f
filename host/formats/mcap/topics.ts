// The layout of a recording. docs/streaming.md describes it for other programs.
import { FrameTransform, Log, PoseInFrame } from '@foxglove/schemas/jsonschema.js';
import { eachLinkLoss } from '../../model/losses.js';
import { BOARD_KEY, FORMAT_KEY, IMU_COLUMNS, type Topic } from './format.js';
import type { ChannelPlan } from './mcap-file.js';

/** Names the fields that are worth a plot. Foxglove cannot take lists of lists in a schema, and shows the rest anyway. */
function ownSchema(name: string, fields: Record<string, 'number' | 'string' | 'boolean' | 'numbers' | 'base64'>) {
  const special = {
    numbers: { type: 'array', items: { type: 'number' } },
    base64: { type: 'string', contentEncoding: 'base64' },
  };
  const properties = Object.entries(fields).map(([key, type]) => [
    key,
    type === 'numbers' || type === 'base64' ? special[type] : { type },
  ]);
  return { title: `pharos.${name}`, type: 'object', properties: Object.fromEntries(properties) };
}

const SCHEMAS: Record<Topic, { title: string }> = {
  '/pose': PoseInFrame,
  '/tf': FrameTransform,
  '/log': Log,
  '/pulses': ownSchema('Pulses', {
    t: 'number',
    number: 'number',
    sensor: 'numbers',
    start: 'numbers',
    width: 'numbers',
  }),
  '/coded': ownSchema('CodedPulses', {
    t: 'number',
    number: 'number',
    sensor: 'numbers',
    start: 'numbers',
    width: 'numbers',
    code: 'numbers',
    sinceTurn: 'numbers',
  }),
  '/deck': ownSchema('DeckBytes', { t: 'number', number: 'number', bytes: 'base64' }),
  '/imu': ownSchema('Imu', {
    t: 'number',
    number: 'number',
    ...Object.fromEntries(IMU_COLUMNS.map((name) => [name, 'numbers' as const])),
  }),
  '/status': ownSchema('Status', {
    t: 'number',
    state: 'string',
    lost: 'number',
    gaps: 'number',
    unsent: 'number',
    raw: 'boolean',
  }),
  '/setup': ownSchema('Setup', { engine: 'string', input: 'string', clockHz: 'number' }),
  '/losses': ownSchema('Losses', eachLinkLoss('number')),
};

/** Such as `/left/pose`. Transforms of all boards share `/tf`, as they do in ROS. */
export function channelOf(topic: Topic, board?: string): ChannelPlan {
  const shared = board === undefined || topic === '/tf';
  // A reader of version 1 would take several boards for one, and version 2 light on bare receivers for version 1.
  const metadata = new Map([[FORMAT_KEY, board === undefined && topic !== '/coded' ? '1' : '2']]);
  if (!shared) metadata.set(BOARD_KEY, board);
  const schema = SCHEMAS[topic];
  return {
    topic: shared ? topic : `/${board}${topic}`,
    messageEncoding: 'json',
    metadata,
    schema: { name: schema.title, encoding: 'jsonschema', data: Buffer.from(JSON.stringify(schema)) },
  };
}
