// What a reader of recordings gives to openRecording.
import type { LightCounters } from '../../shared/lighthouse/light-counters.js';
import type { PulseSink } from '../../shared/lighthouse/pulse.js';
import type { StationTable } from '../../shared/lighthouse/station.js';
import type { SweepSink } from '../../shared/lighthouse/sweep.js';
import type { ImuSink } from '../../shared/track/imu-reading.js';
import type { RigDescription, StationDescription } from './tracking.js';

export type RecordingKind = 'pulses' | 'ticks' | 'vrduino' | 'angles' | 'libsurvive' | 'deck' | 'lines' | 'mcap';

/** Where a reader puts what it decodes. */
export interface Receiver {
  rig: RigDescription;
  table: StationTable;
  /** They may count more diodes than the rig has. Sensors of those numbers are then no error. */
  counters: LightCounters;
  sink: SweepSink;
  /** Sees each version 1 pulse before the decoder does. */
  tap?: PulseSink;
  /** Takes the recording's own IMU samples, in their order of arrival among the sweeps. */
  imu?: ImuSink;
}

export interface LightSource {
  kind: RecordingKind;
  /** Whether it holds raw light, in which the stations broadcast their ids and calibration. */
  raw: boolean;
  /** What the recording itself implies. The user's choice comes first. */
  rig?: RigDescription;
  stations?: StationDescription[];
  clockHz?: number;
  /** The id of the station whose frame was the world. */
  station?: string;
  /** Decodes one piece of the input at each step, and ends the decoder after the last. */
  decode(receiver: Receiver): AsyncIterable<void>;
}
