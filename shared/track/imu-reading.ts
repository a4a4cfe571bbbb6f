import { Instant } from '../math/instant.js';
import { Reals, reals } from '../math/numeric.js';

/** One sample of an IMU, in its own axes. The rig says how those lie, and by how much the sample lags. */
export class ImuReading {
  /** On the clock of the light. */
  readonly time: Instant = new Instant();
  /** In rad/s. */
  readonly gyro: Reals = reals(3);
  /** In m/s^2, gravity included. */
  readonly acceleration: Reals = reals(3);
  /** Whether a reading was at the end of its range. */
  saturated: boolean = false;
}

export interface ImuSink {
  /** The caller reuses the object. */
  onImu(reading: ImuReading): void;
}
