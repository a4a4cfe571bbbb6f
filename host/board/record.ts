import { existsSync, statSync } from 'node:fs';
import { InputError, NoAnswerError } from '../errors.js';
import { fileFault } from '../formats/io/faults.js';
import { checkWritable } from '../formats/io/output.js';
import { Encoder } from '../formats/mcap/encoder.js';
import { McapFile } from '../formats/mcap/mcap-file.js';
import { LAYOUT } from '../formats/mcap/topics.js';
import type { BoardMessage } from '../model/board-messages.js';
import type { Losses } from '../model/losses.js';
import { Commentary } from './commentary.js';
import { type BoardOptions, readBoard } from './messages.js';

export interface RecordOptions extends Omit<BoardOptions, 'setup' | 'raw' | 'queueLength'> {
  /** Overwrite an existing file. */
  force?: boolean;
  /** Gets news in words, such as why there is no fix. */
  onNews?(text: string): void;
  /** Gets each message too, as a live viewer wants them. */
  onMessage?(message: BoardMessage, losses: Losses): void;
  /** Gets the running totals once a second. */
  onProgress?(summary: RecordSummary): void;
}

export interface RecordSummary {
  seconds: number;
  poses: number;
  pulses: number;
  deckBytes: number;
  losses: Losses;
}

/** Twice a second, so that a kill costs less than the last second. */
const FLUSH_MILLISECONDS = 500;
/** Minutes of messages, for a disk that stalls. */
const QUEUE_LENGTH = 100_000;

/** Stores a board's raw light, poses, status and settings in an MCAP file, which it creates once the board is heard. */
export async function record(path: string, options: RecordOptions = {}): Promise<RecordSummary> {
  await checkTarget(path, options.force);
  const failed = new AbortController();
  const stop = (): void => failed.abort();
  options.signal?.addEventListener('abort', stop);
  if (options.signal?.aborted) stop();
  const board = readBoard({ ...options, raw: true, queueLength: QUEUE_LENGTH, signal: failed.signal });
  const recorder = new Recorder(path, board.losses, options, stop);
  const commentary = new Commentary();
  const timer = setInterval(() => recorder.flush(), FLUSH_MILLISECONDS);
  try {
    for await (const message of board) {
      const news = commentary.about(message);
      if (news) options.onNews?.(news);
      recorder.add(message);
      options.onMessage?.(message, board.losses);
    }
  } finally {
    clearInterval(timer);
    options.signal?.removeEventListener('abort', stop);
    recorder.close();
  }
  if (recorder.fault) throw recorder.fault;
  if (!recorder.started) throw new NoAnswerError(`nothing was recorded: ${commentary.reason}`);
  return recorder.summary;
}

async function checkTarget(path: string, force = false): Promise<void> {
  if (path === '-') throw new InputError('a recording cannot go to standard output. Give --out a file name.');
  if (!force && existsSync(path) && !statSync(path).isDirectory())
    throw new InputError(`${path} exists. Choose another name, or add --force to overwrite it.`);
  await checkWritable(path);
}

/** Keeps the file and the totals. Once a write has failed it writes nothing more, and holds the fault. */
class Recorder {
  readonly summary: RecordSummary;
  fault?: InputError;
  private output?: { file: McapFile; encoder: Encoder };

  constructor(
    private readonly path: string,
    losses: Losses,
    private readonly options: RecordOptions,
    private readonly onFault: () => void,
  ) {
    this.summary = { seconds: 0, poses: 0, pulses: 0, deckBytes: 0, losses };
  }

  get started(): boolean {
    return this.output !== undefined;
  }

  add(message: BoardMessage): void {
    if (!this.output && message.kind === 'link') return;
    this.write((_, encoder) => {
      if (message.kind === 'status') encoder.addLosses(this.summary.losses);
      this.summary.seconds = encoder.add(message);
    });
    if (message.kind === 'pose') this.summary.poses++;
    if (message.kind === 'pulses') this.summary.pulses += message.pulses.length;
    if (message.kind === 'deck') this.summary.deckBytes += message.bytes.length;
    if (message.kind === 'status') this.options.onProgress?.(this.summary);
  }

  flush(): void {
    if (!this.output) return;
    this.write((file, encoder) => {
      encoder.release();
      file.flush();
    });
  }

  close(): void {
    if (!this.output) return;
    this.write((file, encoder) => {
      encoder.release();
      encoder.addLosses(this.summary.losses);
      file.close();
    });
  }

  private write(work: (file: McapFile, encoder: Encoder) => void): void {
    if (this.fault) return;
    try {
      if (!this.output) {
        const file = new McapFile(this.path, this.options.force ?? false, LAYOUT);
        this.output = { file, encoder: new Encoder(file) };
      }
      work(this.output.file, this.output.encoder);
    } catch (error) {
      const kept = this.output?.file.abandon() ? ' What was written until then can be read.' : '';
      this.fault = new InputError(fileFault('write', this.path, error).message + kept);
      this.onFault();
    }
  }
}
