// What the board says, once parsed. docs/protocol.md gives the lines behind each of these.
import type { ImuStatus } from './imu.js';
import type { RigDescription, StationDescription, TrackedPose } from './tracking.js';

/** A station that the board has a slot for. */
export interface SlotReport extends StationDescription {
  slot: number;
  /** Goes up whenever the slot may have passed to another station. */
  epoch: number;
  /** The mode byte that the station broadcasts. */
  mode?: number;
}

/** The core's counters since the board started. They wrap at 2^32, and the interpreted engine has none. */
export interface BoardCounters {
  totals: number[];
  /** A row for each diode, and one for each slot. */
  diodes: number[][];
  slots: number[][];
  /** What became of the latest sweep, and the count of sweeps by outcome. */
  outcome: number;
  outcomes: number[];
  /** By slot. */
  usedHits: number[];
  rejectedHits: number[];
  rms: number[];
  rejectedByDiode: number[];
  /** A row for each slot: its hits on each diode. */
  seen: number[][];
}

export interface BoardStatus {
  t: number;
  /** `fix`, or why there was none in the last second: `dark`, `nosync`, `hidden`, `misfit`, `far` or `astray`. */
  state: string;
  /** Edges or deck bytes that the board lost, the gaps that they fell in, and lines that it had no room to send. */
  lost: number;
  gaps: number;
  unsent: number;
  /** Whether it is sending raw light. */
  raw: boolean;
  /** Bit i is the level of diode i's pin in the dark. */
  pins?: number;
  /** The slot whose frame is the world, when there is no stations file. */
  world?: number;
  stations: SlotReport[];
  counters?: BoardCounters;
  imu?: ImuStatus;
}

/** What was flashed. */
export interface BoardSetup {
  engine: string;
  /** `lines` is version 2 light on bare receivers. */
  input: 'pulses' | 'deck' | 'lines';
  clockHz: number;
  rig?: RigDescription;
  /** The IMU's chip, if it was flashed for one. */
  imu?: string;
  /** The diode whose DMA request two streams hear, which can cost it a few pulses in a hundred. */
  sharedDiode?: number;
  stations: StationDescription[];
}

/** In ticks of the board's clock. The start wraps at 2^32. Bare version 2 receivers add what their code said. */
export type RawPulse = [sensor: number, start: number, width: number, code?: number, sinceTurn?: number];

/** On the clock of the poses, in rad/s and m/s^2 along the IMU's own axes. `saturated` is 1 or 0. */
export type RawImuSample = [
  t: number,
  gx: number,
  gy: number,
  gz: number,
  ax: number,
  ay: number,
  az: number,
  saturated?: number,
];

/**
 * For raw light and samples, `t` is the board's time after the last item, and `number` counts the items before the
 * first. A pose that came in a compact frame has an `age`: it left the board at least so many seconds after its `t`.
 */
export type BoardMessage =
  | { kind: 'pose'; pose: TrackedPose; number?: number; age?: number }
  | { kind: 'pulses'; t: number; number: number; pulses: RawPulse[] }
  | { kind: 'deck'; t: number; number: number; bytes: Uint8Array }
  | { kind: 'imu'; t: number; number: number; samples: RawImuSample[] }
  | { kind: 'status'; status: BoardStatus }
  | { kind: 'setup'; setup: BoardSetup }
  | { kind: 'note'; level: 'info' | 'error'; text: string }
  | { kind: 'link'; state: 'open' | 'silent' | 'lost'; port: string };

export type RawMessage = Extract<BoardMessage, { kind: 'pulses' | 'deck' }>;
