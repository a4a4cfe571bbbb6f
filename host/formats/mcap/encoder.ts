import { identityPose } from '../../math/pose.js';
import type { BoardMessage, BoardStatus, RawMessage } from '../../model/board-messages.js';
import type { Losses } from '../../model/losses.js';
import { Timeline } from '../../model/timeline.js';
import { countOf, LOG_LEVELS, LONGEST_RAW_SECONDS, type Topic } from './format.js';
import type { McapFile } from './mcap-file.js';
import { storedPose, storedPosition, storedRotation, type Timestamp, WORLD_FRAME } from './stored-pose.js';
import { channelOf } from './topics.js';

/** The board sends hundreds of short raw lines a second. Joined, they take a fraction of the room. */
const MOST_JOINED = 4096;
const NANOSECONDS = 1_000_000_000n;

/** Writes a board's messages as the topics of a recording. */
export class Encoder {
  private readonly timeline = new Timeline();
  private readonly start = BigInt(Date.now()) * 1_000_000n;
  /** The instant of the latest message, and the latest instant of any. */
  private instant = this.start;
  private logTime = this.start;
  private sequence = 0;
  private raw?: RawMessage;
  private rawSince = 0;

  constructor(private readonly file: McapFile) {}

  /** Returns how long the recording is by now. */
  add(message: BoardMessage): number {
    if (message.kind === 'pulses' || message.kind === 'deck') this.join(message);
    const seconds = this.timeline.place(message);
    this.instant = this.start + BigInt(Math.round(seconds * 1e6)) * 1000n;
    if (message.kind === 'pose') this.write('/pose', storedPose(this.timestamp(), message.pose));
    if (message.kind === 'status') this.addStatus(message.status);
    if (message.kind === 'setup') this.write('/setup', message.setup);
    if (message.kind === 'note') this.log('board', message.level, message.text);
    if (message.kind === 'link') this.log('link', message.state === 'open' ? 'info' : 'error', `port ${message.state}`);
    return seconds;
  }

  addLosses(losses: Losses): void {
    this.write('/losses', losses);
  }

  /** Writes the raw light that is waiting to be joined. */
  release(): void {
    const { raw } = this;
    this.raw = undefined;
    if (raw?.kind === 'deck')
      this.write('/deck', { t: raw.t, number: raw.number, bytes: Buffer.from(raw.bytes).toString('base64') });
    if (raw?.kind !== 'pulses') return;
    const [sensor, start, width] = [0, 1, 2].map((column) => raw.pulses.map((pulse) => pulse[column]));
    this.write('/pulses', { t: raw.t, number: raw.number, sensor, start, width });
  }

  private join(next: RawMessage): void {
    const { raw } = this;
    const follows =
      raw &&
      (raw.number + countOf(raw)) >>> 0 === next.number &&
      countOf(raw) < MOST_JOINED &&
      Math.abs(next.t - this.rawSince) < LONGEST_RAW_SECONDS;
    if (follows && raw.kind === 'pulses' && next.kind === 'pulses')
      this.raw = { ...raw, t: next.t, pulses: raw.pulses.concat(next.pulses) };
    else if (follows && raw.kind === 'deck' && next.kind === 'deck')
      this.raw = { ...raw, t: next.t, bytes: Buffer.concat([raw.bytes, next.bytes]) };
    else {
      this.release();
      this.raw = next;
      this.rawSince = next.t;
    }
  }

  private addStatus(status: BoardStatus): void {
    this.release();
    this.write('/status', status);
    for (const { slot, id, worldFromStation } of status.stations) {
      const pose = slot === status.world ? identityPose() : worldFromStation;
      const frames = { parent_frame_id: WORLD_FRAME, child_frame_id: `station_${id ?? slot}` };
      if (pose)
        this.write('/tf', {
          timestamp: this.timestamp(),
          ...frames,
          translation: storedPosition(pose),
          rotation: storedRotation(pose),
        });
    }
  }

  private log(name: string, level: keyof typeof LOG_LEVELS, message: string): void {
    this.write('/log', { timestamp: this.timestamp(), level: LOG_LEVELS[level], message, name, file: '', line: 0 });
  }

  private timestamp(): Timestamp {
    return { sec: Number(this.instant / NANOSECONDS), nsec: Number(this.instant % NANOSECONDS) };
  }

  private write(topic: Topic, content: object): void {
    if (this.instant > this.logTime) this.logTime = this.instant;
    const times = { logTime: this.logTime, publishTime: this.instant };
    const data = Buffer.from(JSON.stringify(content));
    this.file.add({ channelId: channelOf(topic), sequence: this.sequence++ >>> 0, ...times, data });
  }
}
