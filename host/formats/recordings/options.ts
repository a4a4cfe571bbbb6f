import type { ReadOptions } from '../io/warnings.js';

export interface LightOptions extends ReadOptions {
  /** Ticks a second in a file of pulses or ticks. The default is 48 MHz. */
  clock?: number;
  /** The name or serial number of one device in a libsurvive recording, or one board of a recording of several. */
  device?: string;
  /** The stations' version in an angle file that has no stations file. Left out, the rate of the rows tells. */
  lighthouse?: 1 | 2;
}
