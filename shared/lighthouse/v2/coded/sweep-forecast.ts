// Times here are ticks of 48 MHz.
import { abs, Int, Ints, int, ints, Real, Reals, real, reals } from '../../../math/numeric.js';
import { FAR_TICKS, NEAR_TICKS } from '../rotor.js';

/** A hit says where the next will be for this many turns, which outlasts two stations' sweeps crossing. */
const TURNS_REMEMBERED: Int = 6;

/**
 * When one plane of one station is due on each diode. Every diode is placed by its lag behind the hit whose code was
 * read, so one that has once been given another station's hit cannot go on following that station.
 */
export class SweepForecast {
  /** The last hit that was read, and how long it is from one to the next: the rotor's period, and the rig's motion. */
  private readAt: Int = 0;
  private step: Real = FAR_TICKS;
  /** By diode: its last hit, the lag of its best hit in that sweep, and how far that one was from the lag before. */
  private readonly hitAt: Ints;
  private readonly lags: Reals;
  private readonly changes: Reals;

  constructor(diodeCount: Int) {
    this.hitAt = ints(diodeCount);
    this.lags = reals(diodeCount);
    this.changes = reals(diodeCount);
  }

  /** How far a hit is from where this diode's last one predicts it. */
  surpriseTicks(sensor: Int, time: Int): Real {
    return this.isFollowed(sensor, time) ? abs(this.lagOf(time) - this.lags[sensor]) : FAR_TICKS;
  }

  /**
   * How far it is from the hit that was read in this sweep, or from where that one is due. A diode that is being followed
   * has a better claimant, unless this hit is near that one or nearer to the read one: it may be following a reflection.
   */
  distanceTicks(sensor: Int, time: Int): Real {
    const distance: Real = abs(this.lagOf(time));
    const isOutbid: boolean = this.surpriseTicks(sensor, time) > NEAR_TICKS && distance > abs(this.lags[sensor]);
    return isOutbid && this.isFollowed(sensor, time) ? FAR_TICKS : distance;
  }

  onRead(sensor: Int, time: Int, period: Real): void {
    const turns: Int = this.turnsBetween(this.readAt, time);
    if (turns === 0) return;
    // This is zero unless another diode is being read than before.
    const shift: Real = this.isFollowed(sensor, time) ? this.lags[sensor] : this.lagOf(time);
    for (let diode: Int = 0; diode < this.lags.length; diode++) this.lags[diode] -= shift;
    const step: Real = (real((time - this.readAt) | 0) - shift) / real(turns);
    this.step = turns <= TURNS_REMEMBERED && abs(step - period) < NEAR_TICKS ? step : period;
    this.readAt = time;
  }

  onHit(sensor: Int, time: Int): void {
    const lag: Real = this.lagOf(time);
    const isFirst: boolean = this.turnsBetween(this.hitAt[sensor], time) > 0;
    const before: Real = isFirst ? this.lags[sensor] : this.lags[sensor] - this.changes[sensor];
    const change: Real = this.isFollowed(sensor, time) ? lag - before : 0;
    this.hitAt[sensor] = time;
    if (!isFirst && abs(change) >= abs(this.changes[sensor])) return;
    this.lags[sensor] = lag;
    this.changes[sensor] = change;
  }

  private isFollowed(sensor: Int, time: Int): boolean {
    return this.hitAt[sensor] !== 0 && this.turnsBetween(this.hitAt[sensor], time) <= TURNS_REMEMBERED;
  }

  /** Behind the read hit of the same sweep, or where that one is due. */
  private lagOf(time: Int): Real {
    const turns: Int = this.turnsBetween(this.readAt, time);
    return turns > TURNS_REMEMBERED ? FAR_TICKS : real((time - this.readAt) | 0) - real(turns) * this.step;
  }

  private turnsBetween(earlier: Int, time: Int): Int {
    return int(abs(real((time - earlier) | 0)) / this.step + 0.5);
  }
}
