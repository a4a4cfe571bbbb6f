import { abs, Int, Ints, ints, max, min, Real, sqrt } from '../../math/numeric.js';
import { dot } from '../../math/vector.js';
import { IMU_FAULT_COUNT, IMU_MISFIT, IMU_OK, IMU_SATURATED, IMU_STUCK, IMU_UNITS } from './faults.js';
import { ImuSamples, PLUMB_SECONDS } from './samples.js';
import { GRAVITY } from './strapdown.js';

/** Seconds for which samples must have been sound before they are used. */
const SOUND_FOR: Real = 0.1;
/** No real IMU repeats all six readings for this many seconds. */
const STUCK_AFTER: Real = 0.04;
/** After a misfit the IMU waits, twice as long each time, between these seconds. Time in use wears that down. */
const SHORTEST_WAIT: Real = 0.25;
const LONGEST_WAIT: Real = 64;

/** Whether the IMU is to be believed, and if not, why. */
export class ImuMonitor {
  /** The latest fault, until the IMU is in use again. */
  fault: Int = IMU_OK;
  /** By fault: how often it began. */
  readonly counts: Ints = ints(IMU_FAULT_COUNT);
  /** The sweeps that were used while the IMU drove the prediction. */
  fusedSweeps: Int = 0;
  /** Seconds until it may be used. */
  private wait: Real = SOUND_FOR;
  private misfitWait: Real = SHORTEST_WAIT;
  private unchanged: Real = 0;

  isSound(): boolean {
    return this.wait <= 0;
  }

  /** Whether it has misfitted so often that it must prove itself before its poses are believed. */
  isSuspect(): boolean {
    return this.misfitWait > SHORTEST_WAIT * 4;
  }

  check(samples: ImuSamples, saturated: boolean, inUse: boolean): void {
    this.wait = max(this.wait - samples.period, 0);
    if (inUse) {
      this.fault = IMU_OK;
      this.misfitWait = max(this.misfitWait * (-samples.period + 1), SHORTEST_WAIT);
    }
    this.unchanged = samples.gyroChange + samples.forceChange === 0 ? this.unchanged + samples.period : 0;
    if (this.unchanged > STUCK_AFTER) this.report(IMU_STUCK);
    else if (saturated) this.report(IMU_SATURATED);
    else if (!inUse && abs(sqrt(dot(samples.plumb, samples.plumb)) - GRAVITY) > GRAVITY * 0.5)
      this.doubtPlumb(samples, IMU_UNITS);
  }

  /** A young plumb line may be off by the motion alone. Then the IMU waits, but is not blamed. */
  doubtPlumb(samples: ImuSamples, fault: Int): void {
    if (samples.span > PLUMB_SECONDS) this.report(fault);
    else this.wait = max(this.wait, SOUND_FOR);
  }

  report(fault: Int): void {
    if (fault !== this.fault) this.counts[fault]++;
    this.fault = fault;
    this.wait = max(this.wait, fault === IMU_MISFIT ? this.misfitWait : SOUND_FOR);
    if (fault === IMU_MISFIT) this.misfitWait = min(this.misfitWait * 4, LONGEST_WAIT);
  }
}
