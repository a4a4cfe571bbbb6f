// The layout of a recording. docs/streaming.md describes it for other programs.
import { FrameTransform, Log, PoseInFrame } from '@foxglove/schemas/jsonschema.js';
import { eachLoss } from '../../model/losses.js';
import { FORMAT_KEY, FORMAT_VERSION, type Topic } from './format.js';
import type { McapLayout } from './mcap-file.js';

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
  '/deck': ownSchema('DeckBytes', { t: 'number', number: 'number', bytes: 'base64' }),
  '/status': ownSchema('Status', {
    t: 'number',
    state: 'string',
    lost: 'number',
    gaps: 'number',
    unsent: 'number',
    raw: 'boolean',
  }),
  '/setup': ownSchema('Setup', { engine: 'string', input: 'string', clockHz: 'number' }),
  '/losses': ownSchema('Losses', eachLoss('number')),
};

const TOPICS = Object.keys(SCHEMAS) as Topic[];

export const channelOf = (topic: Topic): number => TOPICS.indexOf(topic) + 1;

export const LAYOUT: McapLayout = {
  library: `pharos-tracker, format version ${FORMAT_VERSION}`,
  schemas: TOPICS.map((topic) => ({
    id: channelOf(topic),
    name: SCHEMAS[topic].title,
    encoding: 'jsonschema',
    data: Buffer.from(JSON.stringify(SCHEMAS[topic])),
  })),
  channels: TOPICS.map((topic) => ({
    id: channelOf(topic),
    schemaId: channelOf(topic),
    topic,
    messageEncoding: 'json',
    metadata: new Map([[FORMAT_KEY, String(FORMAT_VERSION)]]),
  })),
};
