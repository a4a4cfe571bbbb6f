import { existsSync, statSync } from 'node:fs';
import { InputError, NoAnswerError } from '../errors.js';
import { fileFault } from '../formats/io/faults.js';
import { checkWritable } from '../formats/io/output.js';
import { Encoder } from '../formats/mcap/encoder.js';
import { McapFile } from '../formats/mcap/mcap-file.js';
import type { BoardMessage } from '../model/board-messages.js';
import type { LinkLosses, Losses } from '../model/losses.js';
import { Timeline } from '../model/timeline.js';
import { WorldCheck } from '../model/world.js';
import { type BoardEvent, Boards, type BoardsOptions } from './live/boards.js';
import { News, ofBoard } from './live/news.js';

export interface RecordOptions extends Omit<BoardsOptions, 'setup' | 'raw' | 'queueLength'> {
  /** Overwrite an existing file. */
  force?: boolean;
  /** The pace of the file's time stamps, which start at the host's time. It is `host` for several boards, else `board`. */
  time?: 'board' | 'host';
  /** Gets news in words, such as why there is no fix. */
  onNews?(text: string): void;
  /** Gets each message too, with its board's losses, as a live viewer wants them. */
  onMessage?(message: BoardMessage, losses: Losses, from?: Pick<BoardEvent, 'board' | 'time'>): void;
  /** Gets the running totals once a second for each board. */
  onProgress?(summary: RecordSummary): void;
}

export interface RecordCounts {
  poses: number;
  pulses: number;
  deckBytes: number;
  losses: Losses & Partial<LinkLosses>;
}

export interface RecordSummary extends RecordCounts {
  seconds: number;
  /** Each board's share, if there are several. */
  boards?: Record<string, RecordCounts>;
}

/** Twice a second, so that a kill costs less than the last second. */
const FLUSH_MILLISECONDS = 500;
/** Minutes of messages, for a disk that stalls. */
const QUEUE_LENGTH = 100_000;

/** Stores the boards' raw light, poses, status and settings in an MCAP file, which it creates once a board is heard. */
export async function record(path: string, options: RecordOptions = {}): Promise<RecordSummary> {
  const boards = new Boards({ ...options, raw: true, queueLength: QUEUE_LENGTH });
  await checkTarget(path, options.force);
  const recorder = new Recorder(path, boards, options);
  const [news, worlds] = [new News(), new WorldCheck()];
  const timer = setInterval(() => recorder.flush(), FLUSH_MILLISECONDS);
  try {
    await boards.run((event) => {
      for (const text of news.about(event)) options.onNews?.(text);
      const doubt = worlds.about(event.board, event.message);
      if (doubt) options.onNews?.(`warning: ${doubt}`);
      recorder.add(event);
      options.onMessage?.(event.message, event.losses, event);
    });
  } finally {
    clearInterval(timer);
    recorder.close();
  }
  if (recorder.fault) throw recorder.fault;
  const [first] = boards.names;
  if (!recorder.started) throw new NoAnswerError(`nothing was recorded: ${ofBoard(first, news.reason(first))}`);
  return recorder.summary;
}

async function checkTarget(path: string, force = false): Promise<void> {
  if (path === '-') throw new InputError('a recording cannot go to standard output. Give --out a file name.');
  if (!force && existsSync(path) && !statSync(path).isDirectory())
    throw new InputError(`${path} exists. Choose another name, or add --force to overwrite it.`);
  await checkWritable(path);
}

interface Track extends Omit<RecordCounts, 'losses'> {
  encoder: Encoder;
  timeline: Timeline;
  losses: LinkLosses;
  /** The Unix time of its first message. */
  start?: number;
}

/** Keeps the file and the totals. Once a write has failed it writes nothing more, and holds the fault. */
class Recorder {
  fault?: InputError;
  private file?: McapFile;
  private readonly tracks = new Map<string | undefined, Track>();
  private start = 0;
  private seconds = 0;

  constructor(
    private readonly path: string,
    private readonly boards: Boards,
    private readonly options: RecordOptions,
  ) {}

  get started(): boolean {
    return this.file !== undefined;
  }

  get summary(): RecordSummary {
    const tracks = [...this.tracks];
    const sum = (key: 'poses' | 'pulses' | 'deckBytes'): number => tracks.reduce((all, [, one]) => all + one[key], 0);
    const counts = { poses: sum('poses'), pulses: sum('pulses'), deckBytes: sum('deckBytes') };
    const summary = { seconds: this.seconds, ...counts, losses: this.boards.losses };
    const shares = tracks.map(([name, { poses, pulses, deckBytes, losses }]) => [
      name,
      { poses, pulses, deckBytes, losses },
    ]);
    return tracks.length > 1 ? { ...summary, boards: Object.fromEntries(shares) } : summary;
  }

  add(event: BoardEvent): void {
    if (!this.file && event.message.kind === 'link') return;
    this.write(() => {
      if (!this.file) this.open(event.time);
      this.store(event, this.tracks.get(event.board) as Track);
    });
    if (event.message.kind === 'status') this.options.onProgress?.(this.summary);
  }

  flush(): void {
    this.write(() => {
      for (const { encoder } of this.tracks.values()) encoder.release();
      this.file?.flush();
    });
  }

  close(): void {
    this.write(() => {
      for (const { encoder, losses } of this.tracks.values()) {
        encoder.release();
        encoder.addLosses(losses);
      }
      this.file?.close();
    });
  }

  private open(start: number): void {
    const { lossesByName } = this.boards;
    this.file = new McapFile(this.path, this.options.force ?? false);
    this.start = start;
    for (const [name, losses] of lossesByName) {
      const encoder = new Encoder(this.file, start, lossesByName.size > 1 ? name : undefined);
      this.tracks.set(name, { encoder, timeline: new Timeline(), losses, poses: 0, pulses: 0, deckBytes: 0 });
    }
  }

  private store({ message, time: hostTime, outage }: BoardEvent, track: Track): void {
    const { encoder, timeline, losses } = track;
    const { time: pace = this.tracks.size > 1 ? 'host' : 'board' } = this.options;
    if (message.kind !== 'link') track.start ??= hostTime;
    const time = pace === 'host' ? hostTime : (track.start ?? hostTime) + timeline.place(message, outage);
    this.seconds = Math.max(this.seconds, time - this.start);
    if (outage) encoder.addOutage(outage, message, losses);
    if (message.kind === 'status') encoder.addLosses(losses);
    encoder.add(message, time);
    if (message.kind === 'pose') track.poses++;
    if (message.kind === 'pulses') track.pulses += message.pulses.length;
    if (message.kind === 'deck') track.deckBytes += message.bytes.length;
  }

  private write(work: () => void): void {
    if (this.fault) return;
    try {
      work();
    } catch (error) {
      const kept = this.file?.abandon() ? ' What was written until then can be read.' : '';
      this.fault = new InputError(fileFault('write', this.path, error).message + kept);
      this.boards.stop();
    }
  }
}
