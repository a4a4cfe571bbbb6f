import { Instant } from '../../math/instant.js';
import { Int, max, min, Real, Reals, reals } from '../../math/numeric.js';
import { addScaled, applyMatrix, copy, crossInto, squaredDistance } from '../../math/vector.js';
import { Rig } from '../../pose/rig.js';
import { ImuReading } from '../imu-reading.js';

/** Seconds over which the force is averaged into a plumb line. */
export const PLUMB_SECONDS: Real = 1;
/** A longer gap between two samples is silence. Real logs drop up to 80 ms. */
export const LONGEST_GAP: Real = 0.1;

/** The IMU's two latest samples, in the rig's axes. */
export class ImuSamples {
  /** Of the later one, as it was stamped. */
  readonly time: Instant = new Instant();
  /** Seconds from the earlier one. */
  period: Real = 0;
  /** Seconds for which samples have come without a gap; negative before the first. */
  span: Real = -1;
  /** The squared changes from the earlier one. */
  gyroChange: Real = 0;
  forceChange: Real = 0;
  /** The mean force, carried along by the gyro. It points up, whatever the light says. */
  readonly plumb: Reals = reals(3);
  private readonly rig: Rig;
  private readonly gyro: Reals = reals(3);
  private readonly force: Reals = reals(3);
  private readonly earlierGyro: Reals = reals(3);
  private readonly earlierForce: Reals = reals(3);
  private readonly turn: Reals = reals(3);

  constructor(rig: Rig) {
    this.rig = rig;
  }

  /** False, and nothing changes, for a sample that is no number or is out of order. */
  take(reading: ImuReading): boolean {
    const period: Real = reading.time.since(this.time);
    const size: Real = squaredDistance(reading.gyro, reading.acceleration);
    if (!(size < 1e30) || (this.span >= 0 && period <= 0 && period > -LONGEST_GAP)) return false;
    const follows: boolean = this.span >= 0 && period > 0 && period < LONGEST_GAP;
    this.time.setAfter(reading.time, 0);
    this.period = follows ? period : LONGEST_GAP;
    this.span = follows ? this.span + period : 0;
    copy(this.earlierGyro, this.gyro);
    copy(this.earlierForce, this.force);
    applyMatrix(this.gyro, this.rig.rigFromImu.matrix, reading.gyro);
    applyMatrix(this.force, this.rig.rigFromImu.matrix, reading.acceleration);
    for (let i: Int = 0; i < 3; i++) this.gyro[i] *= this.rig.gyroScale;
    this.gyroChange = squaredDistance(this.gyro, this.earlierGyro);
    this.forceChange = squaredDistance(this.force, this.earlierForce);

    // A midpoint step, which keeps the plumb line's length in a fast turn.
    crossInto(this.turn, this.plumb, this.gyro);
    addScaled(this.turn, this.plumb, this.turn, this.period * 0.5);
    crossInto(this.turn, this.turn, this.gyro);
    addScaled(this.plumb, this.plumb, this.turn, this.period);
    addScaled(this.turn, this.force, this.plumb, -1);
    addScaled(this.plumb, this.plumb, this.turn, this.period / (min(this.span, PLUMB_SECONDS) + this.period));
    return true;
  }

  /** The readings at `age` seconds before the later sample. */
  interpolate(gyro: Reals, force: Reals, age: Real): void {
    const share: Real = max(min(age / this.period, 1), 0);
    for (let i: Int = 0; i < 3; i++) {
      gyro[i] = this.gyro[i] + (this.earlierGyro[i] - this.gyro[i]) * share;
      force[i] = this.force[i] + (this.earlierForce[i] - this.force[i]) * share;
    }
  }
}
