import { dot } from '../../../shared/math/vector.js';
import type { Quaternion } from '../../math/quaternion.js';
import { rotateInPlace } from '../../math/rotate-in-place.js';
import type { ImuSample } from '../../model/imu.js';
import { AttitudeFilter, LONGEST_IMU_STEP } from './filters/attitude-filter.js';

/** The layout of a state: the time, the integral of the world acceleration, the orientation, the silences so far. */
const TIME = 0;
export const VELOCITY = 1;
export const ORIENTATION = 4;
export const SILENCES = 8;
export const STATE_LENGTH = 9;

/** The latest `capacity` samples of an IMU, turned into its world frame, to be read at any instant between them. */
export class InertialTrack {
  private readonly states: Float64Array;
  /** The samples so far. Indices count from the first, even once that has been dropped. */
  count = 0;
  private cursor = 0;
  private readonly given = new Float64Array(4);
  private readonly acceleration = new Float64Array(3);
  private readonly lastAcceleration = new Float64Array(3);

  constructor(
    private readonly capacity: number,
    private readonly attitude = new AttitudeFilter(),
  ) {
    this.states = new Float64Array(capacity * STATE_LENGTH);
  }

  get start(): number {
    return this.count === 0 ? Number.POSITIVE_INFINITY : this.timeOf(this.oldest);
  }

  get end(): number {
    return this.count === 0 ? Number.NEGATIVE_INFINITY : this.timeOf(this.count - 1);
  }

  /** How often the IMU has been silent for too long. */
  get silences(): number {
    return this.states[this.offsetOf(Math.max(0, this.count - 1)) + SILENCES];
  }

  /** IMU world from body. */
  orientationOf(index: number): Quaternion {
    const at = this.offsetOf(index) + ORIENTATION;
    return [this.states[at], this.states[at + 1], this.states[at + 2], this.states[at + 3]];
  }

  timeOf(index: number): number {
    return this.states[this.offsetOf(index) + TIME];
  }

  /** Ignores a sample that holds a NaN, or is no later than `end`. */
  add(sample: ImuSample): void {
    const { t, gyro, orientation } = sample;
    const { states, acceleration, lastAcceleration } = this;
    for (let i = 0; i < 3; i++) acceleration[i] = sample.acceleration[i];
    if (!(t > this.end && Number.isFinite(t + dot(acceleration, acceleration)))) return;
    if (orientation) for (let i = 0; i < 4; i++) this.given[i] = orientation[i];
    else if (!Number.isFinite(gyro[0] + gyro[1] + gyro[2])) return;
    const worldFromBody = orientation ? this.given : this.attitude.add(sample);
    rotateInPlace(acceleration, worldFromBody);
    if (Number.isNaN(acceleration[0])) return;
    const at = this.offsetOf(this.count);
    const last = this.offsetOf(Math.max(0, this.count - 1));
    const step = this.count === 0 ? 0 : t - states[last + TIME];
    for (let i = 0; i < 3; i++) {
      states[at + VELOCITY + i] = states[last + VELOCITY + i] + ((lastAcceleration[i] + acceleration[i]) / 2) * step;
      lastAcceleration[i] = acceleration[i];
    }
    // q and -q are one orientation. Neighbours get the same sign, so that they can be interpolated.
    let agreement = 0;
    for (let i = 0; i < 4; i++) agreement += states[last + ORIENTATION + i] * worldFromBody[i];
    for (let i = 0; i < 4; i++) states[at + ORIENTATION + i] = agreement < 0 ? -worldFromBody[i] : worldFromBody[i];
    states[at + SILENCES] = states[last + SILENCES] + (step > LONGEST_IMU_STEP ? 1 : 0);
    states[at + TIME] = t;
    this.count++;
  }

  /** Fills `state` for the instant `t`. False when the samples do not reach that far. */
  read(state: Float64Array, t: number): boolean {
    if (this.count < 2 || !(t >= this.start && t <= this.end)) return false;
    this.cursor = Math.max(this.cursor, this.oldest);
    while (this.timeOf(this.cursor) > t) this.cursor--;
    while (this.timeOf(this.cursor + 1) < t) this.cursor++;
    const { states } = this;
    const before = this.offsetOf(this.cursor);
    const after = this.offsetOf(this.cursor + 1);
    const share = (t - states[before + TIME]) / (states[after + TIME] - states[before + TIME]);
    for (let i = 0; i < STATE_LENGTH; i++)
      state[i] = states[before + i] + (states[after + i] - states[before + i]) * share;
    return true;
  }

  private get oldest(): number {
    return Math.max(0, this.count - this.capacity);
  }

  private offsetOf(index: number): number {
    return (index < this.capacity ? index : index % this.capacity) * STATE_LENGTH;
  }
}
