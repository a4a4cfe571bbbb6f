import { type Channel, McapStreamReader, type Message } from '@mcap/core';
import { InputError } from '../errors.js';
import { openInput, type Source } from '../formats/input.js';
import type { ReadOptions } from '../formats/warnings.js';
import { DECODERS, type RecordedMessage } from './decoder.js';
import { FORMAT_KEY, FORMAT_VERSION, isMcap, type Topic } from './format.js';

export interface RecordedEntry {
  /** Since the start of the recording. It goes on through a restart of the board. */
  seconds: number;
  message: RecordedMessage;
}

export interface McapOptions extends ReadOptions {
  /** The others are skipped unparsed. */
  topics?: readonly Topic[];
}

const text = new TextDecoder();

/** Streams a recording in batches. A file that is cut short or damaged gives what comes before, and a warning. */
export async function* readMcap(source: Source, options: McapOptions = {}): AsyncGenerator<RecordedEntry[]> {
  const input = await openInput(source);
  if (!isMcap(input)) {
    await input.close();
    throw new InputError(`${input.name} is not an MCAP file. Give a file that pharos record wrote.`);
  }
  const reader = new EntryReader(input.name, options.topics);
  for await (const bytes of input.bytes()) {
    yield reader.push(bytes);
    if (reader.damage || reader.done) break;
  }
  reader.finish(options);
}

class EntryReader {
  damage?: string;
  private readonly records = new McapStreamReader();
  /** By channel, for those that are ours. */
  private readonly decoders = new Map<number, (typeof DECODERS)[Topic]>();
  private start?: bigint;
  private seconds = 0;

  constructor(
    private readonly name: string,
    private readonly topics?: readonly Topic[],
  ) {}

  get done(): boolean {
    return this.records.done();
  }

  push(bytes: Uint8Array): RecordedEntry[] {
    const entries: RecordedEntry[] = [];
    try {
      this.records.append(bytes);
      for (let record = this.records.nextRecord(); record; record = this.records.nextRecord()) {
        if (record.type === 'Channel') this.addChannel(record);
        const message = record.type === 'Message' && this.decode(record);
        if (message) entries.push({ seconds: this.seconds, message });
      }
    } catch (error) {
      if (error instanceof InputError) throw error;
      this.damage = (error as Error).message;
    }
    return entries;
  }

  finish({ warn }: ReadOptions): void {
    const { name } = this;
    if (this.damage?.includes('Unsupported compression'))
      throw new InputError(
        `${name} is compressed. Give the file as pharos record wrote it, or rewrite it without compression.`,
      );
    if (this.decoders.size === 0 && this.done)
      throw new InputError(`${name} is an MCAP file of another program. Give one that pharos record wrote.`);
    if (this.start === undefined && !this.done)
      throw new InputError(
        `${name} is ${this.damage ? 'damaged' : 'cut short'} before its first message. Record or copy it again.`,
      );
    if (!this.done)
      warn?.(
        `${name} is ${this.damage ? 'damaged' : 'cut short'} after ${this.seconds.toFixed(1)} s. It is read up to there.`,
      );
  }

  private addChannel({ id, topic, metadata }: Channel): void {
    if (!metadata.has(FORMAT_KEY)) return;
    const version = Number(metadata.get(FORMAT_KEY));
    if (version !== FORMAT_VERSION)
      throw new InputError(
        `${this.name} has format version ${version}, and this program reads version ${FORMAT_VERSION}. Update pharos-tracker.`,
      );
    const wanted = Object.hasOwn(DECODERS, topic) && (this.topics?.includes(topic as Topic) ?? true);
    this.decoders.set(id, wanted ? DECODERS[topic as Topic] : undefined);
  }

  private decode({ channelId, publishTime, data }: Message): RecordedMessage | undefined {
    this.start ??= publishTime;
    const decoder = this.decoders.get(channelId);
    if (!decoder) return undefined;
    this.seconds = Number(publishTime - this.start) / 1e9;
    return decoder(JSON.parse(text.decode(data)));
  }
}
