import { setTimeout as sleep } from 'node:timers/promises';
import { PROTOCOL_VERSION } from '../../shared/protocol/line-writer.js';
import { InputError } from '../errors.js';
import type { BoardMessage } from '../model/board-messages.js';
import { eachLoss, type Losses } from '../model/losses.js';
import { Conversation, type Requests } from './link/conversation.js';
import { DroppingQueue } from './link/dropping-queue.js';
import { type Connection, closePort, openPort, type Port } from './link/ports.js';
import { LineParser } from './protocol/parser.js';

export interface BoardOptions extends Requests {
  /** Left out, the one attached Espruino is found. */
  port?: Port;
  baud?: number;
  /** Ends the stream this long after the port has opened. */
  seconds?: number;
  /** Ends the stream, without an error. */
  signal?: AbortSignal;
  /** Whether to wait for a lost port to come back. It is true unless given; if false, the stream ends. */
  reconnect?: boolean;
  /** How many messages may wait for a slow consumer before the oldest are dropped. */
  queueLength?: number;
}

/** Each loop over it opens the port, and leaving the loop closes it. */
export interface BoardStream<T> extends AsyncIterable<T> {
  readonly losses: Readonly<Losses>;
}

const DEFAULT_QUEUE_LENGTH = 4096;
const RETRY_MILLISECONDS = 200;
/** A running board reports every second. */
const SILENCE_MILLISECONDS = 3000;
const FAREWELL_MILLISECONDS = 200;
const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;

/** Everything that a board says. A port that cannot be opened at first is an InputError; a later loss is waited out. */
export function readBoard(options: BoardOptions = {}): BoardStream<BoardMessage> {
  const losses = eachLoss(0);
  async function* iterate(): AsyncGenerator<BoardMessage> {
    const first = await openPort(options.port, options.baud);
    const queue = new DroppingQueue<BoardMessage>(options.queueLength ?? DEFAULT_QUEUE_LENGTH, () => losses.skipped++);
    const link = new Link(options, new LineParser(losses), (message) => queue.push(message));
    const running = link.run(first).finally(() => queue.end());
    // A failure is thrown below, once the consumer has had what came before it.
    running.catch(() => {});
    try {
      yield* queue;
    } finally {
      link.stop();
      await running;
    }
  }
  return { losses, [Symbol.asyncIterator]: iterate };
}

/** Keeps reading a port, through one connection after another, until it is stopped. */
class Link {
  private stopped = false;
  private interrupt?: () => void;

  constructor(
    private readonly options: BoardOptions,
    private readonly parser: LineParser,
    private readonly emit: (message: BoardMessage) => void,
  ) {}

  readonly stop = (): void => {
    this.stopped = true;
    this.interrupt?.();
  };

  async run(first: Connection): Promise<void> {
    const { signal, seconds = Number.POSITIVE_INFINITY, reconnect = true } = this.options;
    const timed = !first.stream.setAlarm?.(seconds, this.stop) && seconds * 1000 <= LONGEST_TIMER_MILLISECONDS;
    const timer = timed ? setTimeout(this.stop, seconds * 1000) : undefined;
    signal?.addEventListener('abort', this.stop);
    if (signal?.aborted) this.stop();
    let connection: Connection | undefined = first;
    while (connection) {
      await this.listen(connection);
      if (!this.stopped) this.emit({ kind: 'link', state: 'lost', port: connection.name });
      connection = reconnect ? await this.reopen() : undefined;
    }
    clearTimeout(timer);
    signal?.removeEventListener('abort', this.stop);
    if (this.parser.foreignVersion !== undefined)
      throw new InputError(
        `the board speaks version ${this.parser.foreignVersion} of the protocol, and this program version ${PROTOCOL_VERSION}. Update pharos-tracker, or run pharos flash.`,
      );
  }

  private async listen(connection: Connection): Promise<void> {
    const { name, stream } = connection;
    const conversation = new Conversation(stream, this.options);
    const silence = setTimeout(() => this.emit({ kind: 'link', state: 'silent', port: name }), SILENCE_MILLISECONDS);
    const onData = (bytes: Uint8Array): void => {
      const messages = this.parser.push(bytes);
      if (messages.length > 0) silence.refresh();
      for (const message of messages) {
        this.emit(message);
        conversation.onMessage(message);
      }
      if (this.parser.foreignVersion !== undefined) this.stop();
    };
    this.parser.resume();
    this.parser.onFramesOffered = (reportsLeft) => conversation.onFramesOffered(reportsLeft);
    this.emit({ kind: 'link', state: 'open', port: name });
    await new Promise<void>((resolve) => {
      this.interrupt = resolve;
      stream
        .on('data', onData)
        .on('error', () => resolve())
        .on('end', resolve)
        .on('close', resolve);
      if (this.stopped || stream.destroyed) resolve();
    });
    stream.off('data', onData);
    clearTimeout(silence);
    if (this.stopped) await Promise.race([conversation.finish(), sleep(FAREWELL_MILLISECONDS)]);
    await closePort(connection);
  }

  private async reopen(): Promise<Connection | undefined> {
    while (!this.stopped) {
      await sleep(RETRY_MILLISECONDS);
      const connection = await openPort(this.options.port, this.options.baud).catch(() => undefined);
      if (connection) return connection;
    }
    return undefined;
  }
}
