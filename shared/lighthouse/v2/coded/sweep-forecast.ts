// Times here are ticks of 48 MHz.
import { abs, Int, Ints, int, ints, Real, real } from '../../../math/numeric.js';
import { FAR_TICKS, NEAR_TICKS } from '../rotor.js';

/** A hit says where the next will be for this many turns, which outlasts two stations' sweeps crossing. */
const TURNS_REMEMBERED: Int = 6;

/**
 * When one plane of one station is due on each diode. Only hits whose code was read set its pace, so a diode that has
 * once been given another station's hit cannot go on following that station.
 */
export class SweepForecast {
  /** By diode, its best hit in the last sweep that reached it. After those, the same for the hits that were read. */
  private readonly hits: Ints;
  /** When each of those was due. */
  private readonly dues: Ints;
  /** From one turn to the next: the rotor's period, and the rig's motion. */
  private step: Real = FAR_TICKS;

  constructor(diodeCount: Int) {
    this.hits = ints(diodeCount + 1);
    this.dues = ints(diodeCount + 1);
  }

  /** How far a hit is from where this diode's last one predicts it. */
  surpriseTicks(sensor: Int, time: Int): Real {
    const turns: Int = this.turnsSince(sensor, time);
    if (turns > TURNS_REMEMBERED) return FAR_TICKS;
    return abs(abs(real((time - this.hits[sensor]) | 0)) - real(turns) * this.step);
  }

  /**
   * How far it is from the hit that was read in this sweep, or from where that one is due. A diode that is being followed
   * has a better claimant, unless this hit is near that one or nearer to the read one: it may be following a reflection.
   */
  distanceTicks(sensor: Int, time: Int): Real {
    const read: Int = this.hits.length - 1;
    const distance: Real = this.surpriseTicks(read, time);
    const surprise: Real = this.surpriseTicks(sensor, time);
    const isOutbid: boolean = surprise > NEAR_TICKS && distance > this.surpriseTicks(read, this.hits[sensor]);
    return surprise < FAR_TICKS && isOutbid ? FAR_TICKS : distance;
  }

  onRead(sensor: Int, time: Int, period: Real): void {
    const turns: Int = this.turnsSince(sensor, time);
    if (turns === 0) return;
    const step: Real = real((time - this.hits[sensor]) | 0) / real(turns);
    this.step = turns <= TURNS_REMEMBERED && abs(step - period) < NEAR_TICKS ? step : period;
    this.onHit(this.hits.length - 1, time);
  }

  onHit(sensor: Int, time: Int): void {
    const last: Int = this.hits[sensor];
    const turns: Int = this.turnsSince(sensor, time);
    if (turns > 0) this.dues[sensor] = turns > TURNS_REMEMBERED ? time : (last + int(real(turns) * this.step)) | 0;
    const due: Int = this.dues[sensor];
    if (turns > 0 || abs((time - due) | 0) < abs((last - due) | 0)) this.hits[sensor] = time;
  }

  private turnsSince(sensor: Int, time: Int): Int {
    return int(abs(real((time - this.hits[sensor]) | 0)) / this.step + 0.5);
  }
}
