import { identityPose } from '../../math/pose.js';
import type { BoardMessage, BoardSetup, BoardStatus, RawMessage } from '../../model/board-messages.js';
import { nanosecondsOf } from '../../model/host-clock.js';
import type { Losses, Outage } from '../../model/losses.js';
import { boardTimeOf } from '../../model/timeline.js';
import type { TrackedPose } from '../../model/tracking.js';
import { countOf, IMU_COLUMNS, LOG_LEVELS, LONGEST_RAW_SECONDS, type Topic } from './format.js';
import type { McapFile } from './mcap-file.js';
import { StationNames } from './station-names.js';
import { storedPose, storedTransform, type Timestamp } from './stored-pose.js';
import { channelOf } from './topics.js';

/** The board sends hundreds of short raw lines a second. Joined, they take a fraction of the room. */
const MOST_JOINED = 4096;
const NANOSECONDS = 1_000_000_000n;

type ImuMessage = Extract<BoardMessage, { kind: 'imu' }>;

/** Writes a board's messages as the topics of a recording. */
export class Encoder {
  private readonly channels = new Map<Topic, number>();
  private readonly stationNames = new StationNames();
  /** Of the latest message, in nanoseconds of Unix time and on the board's clock. */
  private instant: bigint;
  private t = 0;
  private raw?: RawMessage;
  private rawSince = 0;
  private imu?: ImuMessage;

  /** `board` is its name in a recording of several. */
  constructor(
    private readonly file: McapFile,
    start: number,
    private readonly board?: string,
  ) {
    this.instant = nanosecondsOf(start);
    // A reader must know of every board before the first message.
    this.channel('/pose');
  }

  /** `time` is the message's Unix time. */
  add(message: BoardMessage, time: number): void {
    if (message.kind === 'pulses' || message.kind === 'deck') this.join(message);
    if (message.kind === 'imu') this.joinImu(message);
    this.instant = nanosecondsOf(time);
    this.t = boardTimeOf(message) ?? this.t;
    if (message.kind === 'pose') this.addPose(message.pose);
    if (message.kind === 'status') this.addStatus(message.status);
    if (message.kind === 'setup') this.addSetup(message.setup);
    if (message.kind === 'note') this.log('board', message.level, message.text);
    if (message.kind === 'link') this.log('link', message.state === 'open' ? 'info' : 'error', `port ${message.state}`);
  }

  addLosses(losses: Losses): void {
    this.write('/losses', losses);
  }

  /** Goes before `next`, the message that ends the outage. */
  addOutage(outage: Outage, next: BoardMessage, losses: Losses): void {
    this.release();
    this.write('/losses', { ...losses, outage: { ...outage, before: this.t, after: boardTimeOf(next) } });
    if (outage.restarted) this.log('link', 'error', 'board restarted');
  }

  /** Writes the raw light and the samples that are waiting to be joined. */
  release(): void {
    this.releaseLight();
    this.releaseImu();
  }

  private releaseImu(): void {
    if (!this.imu) return;
    const { t, number, samples } = this.imu;
    this.imu = undefined;
    const columns = IMU_COLUMNS.map((name, column) => [name, samples.map((sample) => sample[column] ?? 0)]);
    this.write('/imu', { t, number, ...Object.fromEntries(columns) });
  }

  private joinImu(next: ImuMessage): void {
    if (this.imu && (this.imu.number + this.imu.samples.length) >>> 0 !== next.number) this.releaseImu();
    this.imu ??= { ...next, samples: [] };
    this.imu.t = next.t;
    this.imu.samples.push(...next.samples);
  }

  private releaseLight(): void {
    const { raw } = this;
    this.raw = undefined;
    if (raw?.kind === 'deck')
      this.write('/deck', { t: raw.t, number: raw.number, bytes: Buffer.from(raw.bytes).toString('base64') });
    if (raw?.kind !== 'pulses') return;
    const column = (at: number): number[] => raw.pulses.map((pulse) => pulse[at] ?? 0);
    const pulses = { t: raw.t, number: raw.number, sensor: column(0), start: column(1), width: column(2) };
    if (raw.pulses.every((pulse) => pulse.length === 3)) this.write('/pulses', pulses);
    else this.write('/coded', { ...pulses, code: column(3), sinceTurn: column(4) });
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

  private addPose(pose: TrackedPose): void {
    const timestamp = this.timestamp();
    this.write('/pose', storedPose(timestamp, pose));
    this.write('/tf', storedTransform(timestamp, this.frame('rig'), pose.pose));
  }

  private addSetup(setup: BoardSetup): void {
    this.stationNames.flashed = setup.stations;
    this.write('/setup', setup);
  }

  private addStatus(status: BoardStatus): void {
    this.release();
    this.write('/status', status);
    for (const station of status.stations) {
      const pose = station.slot === status.world ? identityPose() : station.worldFromStation;
      if (pose) this.write('/tf', storedTransform(this.timestamp(), this.frame(this.stationNames.of(station)), pose));
    }
  }

  private frame(name: string): string {
    return this.board === undefined ? name : `${this.board}/${name}`;
  }

  private log(name: string, level: keyof typeof LOG_LEVELS, message: string): void {
    this.write('/log', { timestamp: this.timestamp(), level: LOG_LEVELS[level], message, name, file: '', line: 0 });
  }

  private timestamp(): Timestamp {
    return { sec: Number(this.instant / NANOSECONDS), nsec: Number(this.instant % NANOSECONDS) };
  }

  private channel(topic: Topic): number {
    const id = this.channels.get(topic) ?? this.file.channel(channelOf(topic, this.board));
    this.channels.set(topic, id);
    return id;
  }

  private write(topic: Topic, content: object): void {
    this.file.add(this.channel(topic), this.instant, Buffer.from(JSON.stringify(content)));
  }
}
