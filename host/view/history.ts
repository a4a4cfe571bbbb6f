import { flagBits } from '../model/core.js';
import type { TrackedPose } from '../model/tracking.js';
import { type FeedEvent, LIVE_SECONDS, type Moment, ROW } from './feed.js';

export type Packet = string | Float32Array;

const ROWS_PER_PACKET = 4096;

/** All that a page needs to catch up, as the packets that it gets. A live history forgets what is old. */
export class History {
  private readonly lasting = new Map<string, string>();
  private readonly passing: { seconds: number; packet: Packet }[] = [];
  private readonly listeners = new Set<(packet: Packet) => void>();
  private readonly rows = new Float32Array(ROWS_PER_PACKET * ROW.length);
  private readonly moments: Moment[] = [];
  private filled = 0;
  private cellEvents = 0;
  private names: string[] = [];
  /** By board: the time of its last pose. */
  private readonly latest: number[] = [];
  private seconds = 0;

  constructor(
    source: string,
    readonly live: boolean,
  ) {
    this.add({ kind: 'start', source, live });
  }

  /** The index of a board, which is announced when it is new. A lone board needs no name. */
  boardIndex(name: string | undefined): number {
    if (name === undefined) return 0;
    if (!this.names.includes(name)) this.add({ kind: 'boards', names: [...this.names, name] });
    return this.names.indexOf(name);
  }

  addPose(seconds: number, { pose, rms, hits, flags, sigma, sigmaRotation }: TrackedPose, board = 0): void {
    const { rows, filled } = this;
    const time = Math.max(this.latest[board] ?? 0, seconds);
    this.latest[board] = time;
    this.seconds = Math.max(this.seconds, time);
    rows[filled + ROW.seconds] = Math.floor(time);
    rows[filled + ROW.fraction] = time - Math.floor(time);
    for (let i = 0; i < pose.length; i++) rows[filled + ROW.pose + i] = pose[i];
    rows[filled + ROW.rms] = rms;
    rows[filled + ROW.hits] = hits;
    rows[filled + ROW.flags] = flags.length > 0 ? flagBits(flags) : 0;
    rows[filled + ROW.sigma] = sigma ?? Number.NaN;
    rows[filled + ROW.sigmaRotation] = sigmaRotation ?? Number.NaN;
    rows[filled + ROW.board] = board;
    this.filled += ROW.length;
    if (this.filled === rows.length) this.flush();
  }

  addMoment(moment: Moment): void {
    this.moments.push(moment);
  }

  /** An event of a kind replaces the last of that kind and board, but cells add up. */
  add(event: Exclude<FeedEvent, { kind: 'moments' }>): void {
    const packet = JSON.stringify(event);
    const board = 'board' in event ? event.board : 0;
    const key = `${event.kind} ${event.kind === 'cells' ? this.cellEvents++ : board}`;
    if (this.lasting.get(key) === packet) return;
    if (event.kind === 'boards') this.names = event.names;
    this.lasting.set(key, packet);
    this.announce(packet);
  }

  /** Forgets the poses, moments and cells before this time. */
  restart(seconds: number): void {
    this.flush();
    this.passing.length = 0;
    for (const key of this.lasting.keys()) if (/^(cells|restart)/.test(key)) this.lasting.delete(key);
    this.add({ kind: 'restart', seconds });
  }

  /** Passes on the poses and moments that have gathered. */
  flush(): void {
    if (this.filled > 0) this.pass(this.seconds, this.rows.slice(0, this.filled));
    this.filled = 0;
    const moments = this.moments.splice(0);
    const last = moments.at(-1);
    if (last) this.pass(last.seconds, JSON.stringify({ kind: 'moments', moments } satisfies FeedEvent));
  }

  /** Gives the listener all packets so far and then each new one, until the function that it returns is called. */
  follow(listener: (packet: Packet) => void): () => void {
    this.flush();
    for (const packet of this.lasting.values()) listener(packet);
    for (const { packet } of this.passing) listener(packet);
    listener(JSON.stringify({ kind: 'loaded' } satisfies FeedEvent));
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  private pass(seconds: number, packet: Packet): void {
    this.passing.push({ seconds, packet });
    while (this.live && this.passing[0].seconds < seconds - LIVE_SECONDS) this.passing.shift();
    this.announce(packet);
  }

  private announce(packet: Packet): void {
    for (const listener of this.listeners) listener(packet);
  }
}
