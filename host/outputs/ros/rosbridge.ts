import { setTimeout as sleep } from 'node:timers/promises';
import type { PoseReport } from '../../board/live/reporter.js';
import { InputError } from '../../errors.js';
import type { Warn } from '../../formats/io/warnings.js';
import { steadySeconds } from '../../model/host-clock.js';
import type { PoseOutput } from '../output.js';
import { checkFrames, type RosFrames, rosMessages, topicsOf } from './messages.js';
import { Ros, Topic } from './roslib.js';
import { Transport } from './transport.js';

const RETRY_MILLISECONDS = 500;
/** How long the start and the end of a run wait for the server. */
const PATIENCE_MILLISECONDS = 500;
/** About half a second of one board's messages, beyond what the system holds. */
const MOST_BYTES_WAITING = 1 << 16;

/** A server that lost its power never closes the connection. A new one also spares a slow server the old poses. */
const LONGEST_STALL_SECONDS = 5;

const settled = (event: Promise<unknown>): Promise<unknown> =>
  Promise.race([event, sleep(PATIENCE_MILLISECONDS, undefined, { ref: false })]);

/** Publishes poses through a rosbridge server. While that is away or behind they are dropped, so none comes late. */
export class Rosbridge implements PoseOutput {
  private transport?: Transport;
  /** Empty while there is no connection. */
  private readonly topics = new Map<string, Topic>();
  private retry?: NodeJS.Timeout;
  private closing = false;
  private reported = false;
  private stalledSince?: number;

  private constructor(
    private readonly url: string,
    private readonly boards: (string | undefined)[],
    private readonly frames?: RosFrames,
    private readonly warn?: Warn,
  ) {}

  static async open(url: string, boards: (string | undefined)[], frames?: RosFrames, warn?: Warn): Promise<Rosbridge> {
    if (!/^wss?:\/\/[^#]+$/i.test(url) || !URL.canParse(url))
      throw new InputError(`${url} is not the address of a rosbridge server. Give one such as ws://localhost:9090.`);
    checkFrames(frames);
    const bridge = new Rosbridge(url, boards, frames, warn);
    await settled(bridge.connect());
    return bridge;
  }

  send(report: PoseReport): void {
    if (!this.transport?.isOpen()) return;
    const { socket } = this.transport;
    this.stalledSince = socket.bufferedAmount > MOST_BYTES_WAITING ? (this.stalledSince ?? steadySeconds()) : undefined;
    if (this.stalledSince === undefined)
      for (const { topic, content } of rosMessages(report, this.frames)) this.topics.get(topic)?.publish(content);
    else if (steadySeconds() - this.stalledSince > LONGEST_STALL_SECONDS) socket.terminate();
    else this.report('does not keep up. Poses are left out while it is behind.');
  }

  async close(): Promise<void> {
    this.closing = true;
    clearTimeout(this.retry);
    const socket = this.transport?.socket;
    if (this.transport?.isOpen()) await settled(new Promise((resolve) => socket?.once('close', resolve).close()));
    socket?.terminate();
  }

  /** Resolves once this attempt has succeeded or failed. Each has a `Ros` of its own, so nothing old is sent again. */
  private connect(): Promise<void> {
    const transportFactory = async (url: string): Promise<Transport> => (this.transport = new Transport(url));
    const ros = new Ros({ url: this.url, transportFactory });
    let cause = 'it closed the connection';
    ros.on('error', (error) => {
      cause = (error as NodeJS.ErrnoException).code ?? (error as Error).message;
    });
    return new Promise((resolve) => {
      ros.on('connection', () => resolve(this.advertise(ros)));
      ros.on('close', () => resolve(this.onLost(cause)));
    });
  }

  private advertise(ros: Ros): void {
    for (const { topic: name, type } of this.boards.flatMap(topicsOf)) {
      if (this.topics.has(name)) continue;
      const topic = new Topic({ ros, name, messageType: type, reconnect_on_close: false });
      this.topics.set(name, topic);
      topic.advertise();
    }
  }

  private onLost(cause: string): void {
    this.topics.clear();
    if (this.closing) return;
    this.report(`cannot be reached (${cause}). Tracking goes on, and poses are published whenever it is there.`);
    this.retry = setTimeout(() => this.connect(), RETRY_MILLISECONDS);
  }

  private report(text: string): void {
    if (!this.reported) this.warn?.(`rosbridge at ${this.url} ${text}`);
    this.reported = true;
  }
}
