import { NUMBER_BITS } from '../../../shared/protocol/frame-layout.js';
import { PROTOCOL_VERSION } from '../../../shared/protocol/line-writer.js';
import type { BoardMessage, RawPulse, SlotReport } from '../../model/board-messages.js';
import { flagNames } from '../../model/core.js';
import type { ImuStatus } from '../../model/imu.js';
import { eachLoss, type Losses } from '../../model/losses.js';
import type { StationDescription } from '../../model/tracking.js';
import { parseImuSamples, parseImuStatus } from '../imu/lines.js';
import { decimal, ensure, MalformedLine, unsigned } from './fields.js';
import { Framer } from './framing.js';
import { parsePoseFrame, uncertaintyOf } from './pose-frame.js';
import { parseKnown, parseSetup, parseSlot, parseStatus, poseOfNumbers } from './reports.js';

const FULL_POSE_FIELDS = 20;

/** Turns the bytes from a board into messages. Whatever the bytes, it neither throws nor gives a NaN. */
export class LineParser {
  /** Set once a sound line has come in a version of the protocol that this code does not speak. */
  foreignVersion?: number;
  /** Called at each line which says that the board can send compact frames, and for how many more reports it will. */
  onFramesOffered?: (reports: number) => void;
  private imu?: ImuStatus;
  private framer = this.newFramer();
  private readonly expected: Partial<Record<keyof Losses, number>> = {};
  private readonly slots = new Map<number, SlotReport>();
  private readonly known = new Map<number, StationDescription>();

  constructor(readonly losses: Losses = eachLoss(0)) {}

  push(bytes: Uint8Array): BoardMessage[] {
    const messages: BoardMessage[] = [];
    for (const frame of this.framer.push(bytes)) {
      if ('version' in frame && frame.version !== PROTOCOL_VERSION) this.foreignVersion = frame.version;
      else
        try {
          const message = 'groups' in frame ? this.poseFrame(frame.groups) : this.parse(frame.body.trim().split(/ +/));
          if (message) messages.push(message);
        } catch (error) {
          if (!(error instanceof MalformedLine)) throw error;
          this.losses.damagedLines++;
        }
    }
    return messages;
  }

  /** After a break in the connection. The numbering goes on, so that what was missed meanwhile is counted. */
  resume(): void {
    this.framer = this.newFramer();
    this.imu = undefined;
    this.slots.clear();
    this.known.clear();
  }

  private newFramer(): Framer {
    return new Framer(() => this.losses.damagedLines++);
  }

  /** Undefined for a line that only prepares a later one, and for a kind that a later firmware has added. */
  private parse([kind, ...fields]: string[]): BoardMessage | undefined {
    if (kind === 'pose') return this.pose(fields);
    const lease = kind === 'note' ? undefined : fields.find((field) => field.startsWith('frames='));
    if (lease) this.onFramesOffered?.(Number(lease.slice('frames='.length)));
    if (kind === 'pulses') return this.pulses(fields);
    if (kind === 'deck') return this.deck(fields);
    if (kind === 'imu') return parseImuSamples(fields);
    if (kind === 'gyro') this.imu = parseImuStatus(fields);
    if (kind === 'status') return this.status(fields);
    if (kind === 'note') {
      const text = fields
        .slice(1)
        .join(' ')
        .replace(/[^ -~]/g, '?');
      return { kind, level: fields[0] === 'error' ? 'error' : 'info', text };
    }
    if (kind === 'slot') {
      const report = parseSlot(fields);
      this.slots.set(report.slot, report);
    }
    if (kind === 'known') {
      const station = parseKnown(fields);
      this.known.set(station.key, station);
    }
    const setup = kind === 'setup' ? parseSetup(fields, takeAll(this.known)) : undefined;
    return setup && { kind: 'setup', setup };
  }

  private pose(fields: string[]): BoardMessage {
    const pose = {
      t: decimal(fields[0]),
      pose: poseOfNumbers(fields.slice(1, 8).map((text) => decimal(text))),
      rms: decimal(fields[8]),
      hits: unsigned(fields[9]),
      flags: flagNames(unsigned(fields[10])),
      ...(fields.length >= FULL_POSE_FIELDS &&
        uncertaintyOf(fields.slice(12, FULL_POSE_FIELDS).map((text) => decimal(text)))),
    };
    if (fields.length < 12) return { kind: 'pose', pose };
    return { kind: 'pose', pose, number: this.follow('poses', unsigned(fields[11]), 1) };
  }

  /** A frame has only the low bits of its number. */
  private poseFrame(groups: Uint8Array): BoardMessage {
    const { number: low, ...rest } = parsePoseFrame(groups);
    const [expected, spareBits] = [this.expected.poses ?? low, 32 - NUMBER_BITS];
    const number = (expected + (((low - expected) << spareBits) >> spareBits)) >>> 0;
    return { kind: 'pose', ...rest, number: this.follow('poses', number, 1) };
  }

  private status(fields: string[]): BoardMessage {
    const status = parseStatus(fields, takeAll(this.slots));
    if (this.imu) status.imu = this.imu;
    this.follow('captureGaps', status.gaps, 0);
    this.follow('unsentLines', status.unsent, 0);
    return { kind: 'status', status };
  }

  private pulses([t, number, ...fields]: string[]): BoardMessage {
    let start = 0;
    const pulses = fields.map((field): RawPulse => {
      const [sensor, step, width, code, sinceTurn] = field.split(',');
      start = (start + unsigned(step)) >>> 0;
      if (sinceTurn === undefined) return [unsigned(sensor), start, unsigned(width)];
      return [unsigned(sensor), start, unsigned(width), unsigned(code), unsigned(sinceTurn)];
    });
    return { kind: 'pulses', t: decimal(t), number: this.follow('pulses', unsigned(number), pulses.length), pulses };
  }

  private deck([t, number, hex = '']: string[]): BoardMessage {
    const bytes = Buffer.from(hex, 'hex');
    ensure(bytes.length * 2 === hex.length);
    return { kind: 'deck', t: decimal(t), number: this.follow('deckBytes', unsigned(number), bytes.length), bytes };
  }

  /** Counts the items missing before `number`. A step back is a board that has restarted, and no loss. */
  private follow(items: keyof Losses, number: number, count: number): number {
    this.losses[items] += Math.max(0, (number - (this.expected[items] ?? number)) | 0);
    this.expected[items] = number + count;
    return number;
  }
}

function takeAll<T>(waiting: Map<number, T>): T[] {
  const all = [...waiting.values()];
  waiting.clear();
  return all;
}
