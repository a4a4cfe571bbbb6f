import type { Channel } from '@mcap/core';
import { InputError } from '../../errors.js';
import { openInput, type Source } from '../io/input.js';
import type { ReadOptions } from '../io/warnings.js';
import { DECODERS, type RecordedMessage } from './decoder.js';
import { FORMAT_KEY, FORMAT_VERSION, isMcap, type Topic } from './format.js';
import { McapScanner, type McapVisitor } from './mcap-scanner.js';

export interface RecordedEntry {
  /** Since the start of the recording. It goes on through a restart of the board. */
  seconds: number;
  message: RecordedMessage;
}

export interface McapOptions extends ReadOptions {
  /** The others are skipped unparsed. */
  topics?: readonly Topic[];
}

/** Streams a recording in batches. A file that is cut short or damaged gives all that is sound, and a warning. */
export async function* readMcap(source: Source, options: McapOptions = {}): AsyncGenerator<RecordedEntry[]> {
  const input = await openInput(source);
  if (!isMcap(input)) {
    await input.close();
    throw new InputError(`${input.name} is not an MCAP file. Give a file that pharos record wrote.`);
  }
  const reader = new EntryReader(input.name, options.topics);
  const scanner = new McapScanner(reader);
  for await (const bytes of input.bytes()) {
    scanner.push(bytes);
    yield reader.entries.splice(0);
    if (scanner.state !== 'reading') break;
  }
  reader.finish(scanner, options);
}

class EntryReader implements McapVisitor {
  readonly entries: RecordedEntry[] = [];
  /** By channel, for those that are ours. */
  private readonly decoders = new Map<number, (typeof DECODERS)[Topic]>();
  private start?: number;
  private seconds = 0;
  private unreadable = 0;

  constructor(
    private readonly name: string,
    private readonly topics?: readonly Topic[],
  ) {}

  onChannel({ id, topic, metadata }: Channel): void {
    if (!metadata.has(FORMAT_KEY)) return;
    const version = Number(metadata.get(FORMAT_KEY));
    if (version !== FORMAT_VERSION)
      throw new InputError(
        `${this.name} has format version ${version}, and this program reads version ${FORMAT_VERSION}. Update pharos-tracker.`,
      );
    const wanted = Object.hasOwn(DECODERS, topic) && (this.topics?.includes(topic as Topic) ?? true);
    this.decoders.set(id, wanted ? DECODERS[topic as Topic] : undefined);
  }

  onMessage(channelId: number, publishSeconds: number, data: Uint8Array): void {
    this.start ??= publishSeconds;
    this.seconds = publishSeconds - this.start;
    try {
      const message = this.decoders.get(channelId)?.(data);
      if (message) this.entries.push({ seconds: this.seconds, message });
    } catch {
      this.unreadable++;
    }
  }

  finish({ state, damagedChunks }: McapScanner, { warn }: ReadOptions): void {
    const { name } = this;
    const fault = state === 'reading' ? 'cut short' : 'damaged';
    if (state === 'compressed')
      throw new InputError(
        `${name} is compressed. Give the file as pharos record wrote it, or rewrite it without compression.`,
      );
    if (this.start === undefined && state !== 'ended')
      throw new InputError(`${name} is ${fault} before its first message. Record or copy it again.`);
    if (this.decoders.size === 0)
      throw new InputError(`${name} is an MCAP file of another program. Give one that pharos record wrote.`);
    const damaged = damagedChunks + this.unreadable;
    if (damaged > 0)
      warn?.(`${name} is damaged in ${damaged} ${damaged === 1 ? 'place' : 'places'}. The rest of it is read.`);
    if (state !== 'ended') warn?.(`${name} is ${fault} after ${this.seconds.toFixed(1)} s. It is read up to there.`);
  }
}
