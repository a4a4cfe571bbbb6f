import type { Channel } from '@mcap/core';
import { InputError } from '../../errors.js';
import { openInput, type Source } from '../io/input.js';
import type { ReadOptions } from '../io/warnings.js';
import { DECODERS, type RecordedMessage } from './decoder.js';
import { BOARD_KEY, FORMAT_KEY, FORMAT_VERSION, isMcap, type Topic } from './format.js';
import { McapScanner, type McapVisitor } from './mcap-scanner.js';

export interface RecordedEntry {
  /** Since the start of the recording. It goes on through a restart of the board. */
  seconds: number;
  message: RecordedMessage;
  /** The Unix time of the same instant. */
  time?: number;
  /** The board's name, in a recording of several. */
  board?: string;
}

export interface McapOptions extends ReadOptions {
  /** The others are skipped unparsed. */
  topics?: readonly Topic[];
  /** The board to read from a recording of several. Such a file is refused without this or `everyBoard`. */
  device?: string;
  everyBoard?: boolean;
}

/** Streams a recording in batches. A file that is cut short or damaged gives all that is sound, and a warning. */
export async function* readMcap(source: Source, options: McapOptions = {}): AsyncGenerator<RecordedEntry[]> {
  const input = await openInput(source);
  if (!isMcap(input)) {
    await input.close();
    throw new InputError(`${input.name} is not an MCAP file. Give a file that pharos record wrote.`);
  }
  const reader = new EntryReader(input.name, options);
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
  private readonly decoders = new Map<number, { decode?: (typeof DECODERS)[Topic]; board?: string }>();
  private readonly boards = new Set<string>();
  private start?: number;
  private seconds = 0;
  private unreadable = 0;

  constructor(
    private readonly name: string,
    private readonly options: McapOptions,
  ) {}

  onChannel({ id, topic: path, metadata }: Channel): void {
    if (!metadata.has(FORMAT_KEY)) return;
    const version = Number(metadata.get(FORMAT_KEY));
    if (!(version >= 1 && version <= FORMAT_VERSION))
      throw new InputError(
        `${this.name} has format version ${version}, and this program reads up to version ${FORMAT_VERSION}. Update pharos-tracker.`,
      );
    const { topics, device } = this.options;
    const board = metadata.get(BOARD_KEY);
    if (board !== undefined) this.boards.add(board);
    const topic = (board === undefined ? path : path.slice(board.length + 1)) as Topic;
    const chosen = board === undefined || board === (device ?? board);
    const wanted = chosen && Object.hasOwn(DECODERS, topic) && (topics?.includes(topic) ?? true);
    this.decoders.set(id, { decode: wanted ? DECODERS[topic] : undefined, board });
  }

  /** Every board is declared before the first message. */
  private checkChoice(): void {
    const { device, everyBoard, warn } = this.options;
    const boards = [...this.boards];
    if (boards.length === 0 && device !== undefined) warn?.(`${this.name} holds one board, so --device is ignored.`);
    if (boards.length === 0 || (device === undefined ? everyBoard : this.boards.has(device))) return;
    const lacks = device === undefined ? '' : `, and none called ${device}`;
    throw new InputError(
      `${this.name} holds the boards ${boards.join(', ')}${lacks}. Choose one, as in --device ${boards[0]}.`,
    );
  }

  onMessage(channelId: number, publishSeconds: number, data: Uint8Array): void {
    if (this.start === undefined) this.checkChoice();
    this.start ??= publishSeconds;
    this.seconds = publishSeconds - this.start;
    try {
      const channel = this.decoders.get(channelId);
      const message = channel?.decode?.(data);
      if (message) this.entries.push({ seconds: this.seconds, message, time: publishSeconds, board: channel?.board });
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
