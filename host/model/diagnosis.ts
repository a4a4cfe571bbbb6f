import type { RecordingKind } from './light-source.js';
import type { StationDescription } from './tracking.js';

/** docs/doctor.md says what each means. */
export type ProblemCode =
  | 'no-light'
  | 'no-sync'
  | 'inverted-polarity'
  | 'wrong-clock'
  | 'version-2-light'
  | 'version-1-light'
  | 'flash-width'
  | 'timing-jitter'
  | 'dead-data-line'
  | 'noisy-data-line'
  | 'colliding-beams'
  | 'shared-channel'
  | 'sampling-gaps'
  | 'dead-diode'
  | 'few-diodes'
  | 'too-far'
  | 'swapped-diodes'
  | 'rig-mismatch'
  | 'rig-size'
  | 'reflections'
  | 'stray-light'
  | 'lost-syncs'
  | 'lost-edges'
  | 'lost-bytes'
  | 'uncalibrated'
  | 'unknown-station'
  | 'moved-station'
  | 'better-station'
  | 'poor-fit'
  | 'imu-missing'
  | 'imu-silent'
  | 'imu-stuck'
  | 'imu-saturated'
  | 'imu-units'
  | 'imu-axes'
  | 'imu-lag'
  | 'imu-misfit'
  | 'board-fault'
  | 'no-fix';

export interface Problem {
  code: ProblemCode;
  /** The likely cause, then the remedy. */
  message: string;
}

/** A stage at which a quarter or more of the light was left. */
export interface UnusedInput {
  what: 'pulses' | 'sweeps' | 'hits';
  share: number;
  /** The greatest first. Each share is of all the pulses, sweeps or hits. */
  reasons: { reason: string; share: number }[];
}

export interface DiodeReport {
  diode: number;
  pulses: number;
  /** Pulses a second. */
  rate?: number;
  hits: number;
  /** The mean, in seconds. */
  hitWidth?: number;
  /** The 5th, 50th and 95th percentile of all its pulses, in seconds. */
  widths?: number[];
  /** The share of its hits that were not its first in a sweep. */
  doubleHitShare: number;
}

export interface StationReport extends Omit<StationDescription, 'key'> {
  /** Its key in a stations file, once that can be told. */
  key?: number;
  /** Version 1: A, B or C. */
  mode?: string;
  /** Version 2: from 1 to 16. */
  channel?: number;
  calibrated: boolean;
  sweeps: number;
  lostSyncShare: number;
  /** Broadcasts of its calibration that passed their CRC, and that failed it. */
  goodFrames: number;
  badFrames: number;
  /** The typical residual of its angles, in radians. */
  rms?: number;
  /** Its typical distance from the rig. */
  range?: number;
}

export interface Diagnosis {
  source: string;
  kind: RecordingKind | 'board';
  seconds: number;
  diodes: DiodeReport[];
  stations: StationReport[];
  poses: number;
  /** Of the sweeps of stations that have a place in the world frame, the share that gave a pose. */
  poseShare: number;
  /** The root mean square scatter of the position, if the rig was at rest for some of the time. */
  jitter?: number;
  unused?: UnusedInput[];
  /** The most basic first. */
  problems: Problem[];
}
