// From the JSON of a recording's messages back to what the board said. A file may have been edited, so all is checked.
import { z } from 'zod';
import type { BoardMessage, RawImuSample, RawPulse } from '../../model/board-messages.js';
import { eachLoss, type LinkLosses, type Losses } from '../../model/losses.js';
import { LIMITS } from '../io/limits.js';
import { IMU_COLUMNS, LOG_LEVELS, type RecordedOutage, type Topic } from './format.js';
import { checkedPose, quickPose } from './stored-pose.js';

/** After an outage, the losses come with it. */
export type RecordedMessage =
  BoardMessage | { kind: 'losses'; losses: Losses & Partial<LinkLosses>; outage?: RecordedOutage };

const number = z.number();
const numbers = z.array(number);
const index = z
  .int()
  .min(0)
  .max(LIMITS.stations - 1);
const vector = z.tuple([number, number, number]);
const pose = z.tuple([number, number, number, number, number, number, number]);
const plane = z.object({
  phase: number,
  tilt: number,
  curve: number,
  gibPhase: number,
  gibMag: number,
  ogeePhase: number,
  ogeeMag: number,
});

const station = z.object({
  key: index,
  id: z
    .string()
    .regex(/^[0-9A-F]{8}$/)
    .optional(),
  version: z.literal([1, 2]),
  calibration: z.tuple([plane, plane]).optional(),
  up: vector.optional(),
  worldFromStation: pose.optional(),
});

const setup = z.object({
  engine: z.string(),
  input: z.enum(['pulses', 'deck', 'lines']),
  clockHz: number.min(0),
  rig: z
    .object({
      sensors: z.array(z.object({ position: vector, normal: vector.optional() })).max(LIMITS.diodes),
      imu: z
        .object({
          position: vector,
          orientation: z.tuple([number, number, number, number]),
          lag: number,
          gyroScale: number.optional(),
        })
        .optional(),
      body: pose.optional(),
      upright: z.boolean().optional(),
    })
    .optional(),
  imu: z.string().optional(),
  sharedDiode: number.optional(),
  stations: z.array(station).max(LIMITS.stations),
});

const status = z.object({
  t: number,
  state: z.string(),
  lost: number,
  gaps: number,
  unsent: number,
  raw: z.boolean(),
  pins: number.optional(),
  imu: z
    .object({ id: number, hertz: number, starts: number, fault: number, counts: numbers, fusedSweeps: number })
    .optional(),
  world: number.optional(),
  stations: z.array(station.extend({ slot: index, epoch: number, mode: number.optional() })).max(LIMITS.stations),
  counters: z
    .object({
      totals: numbers,
      diodes: z.array(numbers).max(LIMITS.diodes),
      slots: z.array(numbers).max(LIMITS.stations),
      outcome: number,
      outcomes: numbers,
      usedHits: numbers,
      rejectedHits: numbers,
      rms: numbers,
      rejectedByDiode: numbers,
      seen: z.array(numbers).max(LIMITS.stations),
    })
    .optional(),
});

const losses = z.object({
  ...eachLoss(number.default(0)),
  outages: number.optional(),
  outageSeconds: number.optional(),
  restarts: number.optional(),
  outage: z.object({ seconds: number.min(0), restarted: z.boolean(), before: number, after: number }).optional(),
});
const deck = z.object({ t: number, number, bytes: z.base64() });
const pulses = z.object({ t: number, number, sensor: numbers, start: numbers, width: numbers });
const imu = z.object({
  t: number,
  number,
  time: numbers,
  gx: numbers,
  gy: numbers,
  gz: numbers,
  ax: numbers,
  ay: numbers,
  az: numbers,
  saturated: numbers,
});
const coded = z.object({ code: numbers, sinceTurn: numbers });
const log = z.object({ level: number, message: z.string(), name: z.string() });

function pulsesOf(content: unknown): Extract<RecordedMessage, { kind: 'pulses' }> {
  const { sensor, start, width, ...head } = pulses.parse(content);
  if (start.length !== sensor.length || width.length !== sensor.length) throw new TypeError('uneven columns');
  return { kind: 'pulses', ...head, pulses: sensor.map((diode, i): RawPulse => [diode, start[i], width[i]]) };
}

function imuOf(content: unknown): RecordedMessage {
  const message = imu.parse(content);
  const columns = IMU_COLUMNS.map((name) => message[name]);
  if (columns.some((column) => column.length !== message.time.length)) throw new TypeError('uneven columns');
  const samples = message.time.map((_, i) => columns.map((column) => column[i]) as RawImuSample);
  return { kind: 'imu', t: message.t, number: message.number, samples };
}

function codedOf(content: unknown): RecordedMessage {
  const [message, { code, sinceTurn }] = [pulsesOf(content), coded.parse(content)];
  if (code.length !== message.pulses.length || sinceTurn.length !== code.length) throw new TypeError('uneven columns');
  for (const [at, pulse] of message.pulses.entries()) if (code[at] !== 0) pulse.push(code[at], sinceTurn[at]);
  return message;
}

function deckOf(content: unknown): RecordedMessage {
  const { bytes, ...head } = deck.parse(content);
  return { kind: 'deck', ...head, bytes: Buffer.from(bytes, 'base64') };
}

function lossesOf(content: unknown): RecordedMessage {
  const { outage, ...counts } = losses.parse(content);
  return outage ? { kind: 'losses', losses: counts, outage } : { kind: 'losses', losses: counts };
}

function noteOf(content: unknown): RecordedMessage | undefined {
  const { level, message, name } = log.parse(content);
  return name === 'board'
    ? { kind: 'note', level: level > LOG_LEVELS.info ? 'error' : 'info', text: message }
    : undefined;
}

const text = new TextDecoder();
const parse = (json: Uint8Array): unknown => JSON.parse(text.decode(json));

/** By topic. Each throws if the content is not what it should be. */
export const DECODERS: Partial<Record<Topic, (json: Uint8Array) => RecordedMessage | undefined>> = {
  '/pose': (json) => ({ kind: 'pose', pose: quickPose(json) ?? checkedPose(parse(json)) }),
  '/pulses': (json) => pulsesOf(parse(json)),
  '/coded': (json) => codedOf(parse(json)),
  '/deck': (json) => deckOf(parse(json)),
  '/imu': (json) => imuOf(parse(json)),
  '/log': (json) => noteOf(parse(json)),
  '/status': (json) => ({ kind: 'status', status: status.parse(parse(json)) }),
  '/setup': (json) => ({ kind: 'setup', setup: setup.parse(parse(json)) }),
  '/losses': (json) => lossesOf(parse(json)),
};
