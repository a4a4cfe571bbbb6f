import { flagBits } from '../model/core.js';
import type { TrackedPose } from '../model/tracking.js';
import { type FeedEvent, LIVE_SECONDS, type Moment, ROW } from './feed.js';

export type Packet = string | Float32Array;

const ROWS_PER_PACKET = 4096;

/** All that a page needs to catch up, as the packets that it gets. A live history forgets what is old. */
export class History {
  private readonly lasting: Packet[] = [];
  private readonly passing: { seconds: number; packet: Packet }[] = [];
  private readonly listeners = new Set<(packet: Packet) => void>();
  private readonly rows = new Float32Array(ROWS_PER_PACKET * ROW.length);
  private readonly moments: Moment[] = [];
  private filled = 0;
  private stage = '';
  private seconds = 0;

  constructor(
    source: string,
    readonly live: boolean,
  ) {
    this.add({ kind: 'start', source, live });
  }

  addPose(seconds: number, { pose, rms, hits, flags }: TrackedPose): void {
    const { rows, filled } = this;
    this.seconds = Math.max(this.seconds, seconds);
    rows[filled + ROW.seconds] = Math.floor(this.seconds);
    rows[filled + ROW.fraction] = this.seconds - Math.floor(this.seconds);
    for (let i = 0; i < pose.length; i++) rows[filled + ROW.pose + i] = pose[i];
    rows[filled + ROW.rms] = rms;
    rows[filled + ROW.hits] = hits;
    rows[filled + ROW.flags] = flags.length > 0 ? flagBits(flags) : 0;
    this.filled += ROW.length;
    if (this.filled === rows.length) this.flush();
  }

  addMoment(moment: Moment): void {
    this.moments.push(moment);
  }

  add(event: Exclude<FeedEvent, { kind: 'moments' }>): void {
    const packet = JSON.stringify(event);
    if (event.kind === 'stage') {
      if (packet === this.stage) return;
      this.stage = packet;
    }
    this.lasting.push(packet);
    this.announce(packet);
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
    for (const packet of this.lasting) listener(packet);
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
