// What the server sends to the page. Both sides import this file, so it holds nothing of Node or of the browser.
import type { Pose } from '../math/pose.js';
import type { Vector } from '../math/vector.js';

/**
 * A binary message is rows of float32: whole seconds and their fraction, the pose's seven numbers, rms, hits, the
 * bits of the flags, the two sigmas (NaN where none is stated), and the index of the board.
 */
export const ROW = {
  seconds: 0,
  fraction: 1,
  pose: 2,
  rms: 9,
  hits: 10,
  flags: 11,
  sigma: 12,
  sigmaRotation: 13,
  board: 14,
  length: 15,
} as const;

export const FEED_PATH = '/feed';

/** How much of a live session is kept to be scrubbed. */
export const LIVE_SECONDS = 600;

export interface StationView {
  name: string;
  version: number;
  calibrated: boolean;
  /** Absent while it has no place in the world frame. */
  worldFromStation?: Pose;
  /** For each diode, the share of this station's sweeps that hit it. Absent where the board does not count them. */
  sight?: number[];
}

export interface Finding {
  code: string;
  message: string;
}

export interface CoverageView {
  /** How many of the visited cells there were by then. */
  cellCount: number;
  /** From 0 to 1, which is enough to calibrate. */
  share: number;
  advice: string;
  next?: Vector;
}

/** The state of things over the second or so that ends at `seconds`. */
export interface Moment {
  /** The index of the board. Left out, it is the first. */
  board?: number;
  seconds: number;
  stations: StationView[];
  findings: Finding[];
  /** In words; empty when nothing was lost. */
  losses: string;
  coverage?: CoverageView;
  /** The board cannot be heard. */
  offline?: boolean;
}

export interface Stage {
  diodes: Vector[];
  /** A station's frame has y up, and a room's z. */
  up: 'y' | 'z';
}

export interface Cell {
  centre: Vector;
  size: number;
}

/** Instructions for the person who carries the board. */
export interface Guide {
  steps: string[];
  /** The index of the present step. */
  step: number;
  text: string;
  /** Whether the coverage of the room and the advice on it belong to this step. */
  walking?: boolean;
  marks?: { label: string; position: Vector }[];
}

/** The text messages. `start` comes first, `loaded` after all that there is so far, and `complete` at a file's end. */
export type FeedEvent =
  | { kind: 'start'; source: string; live: boolean }
  | { kind: 'boards'; names: string[] }
  | { kind: 'stage'; stage: Stage; board: number }
  | { kind: 'moments'; moments: Moment[] }
  | { kind: 'cells'; cells: Cell[]; board: number }
  | { kind: 'guide'; guide: Guide }
  | { kind: 'restart'; seconds: number }
  | { kind: 'loaded' }
  | { kind: 'complete' };
