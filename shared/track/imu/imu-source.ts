import { Instant } from '../../math/instant.js';
import { Int, max, Real, Reals, real, reals } from '../../math/numeric.js';
import { applyMatrix, copy, dot, normalize } from '../../math/vector.js';
import { Rig } from '../../pose/rig.js';
import { HITS_PER_DIODE } from '../../pose/sweep-matcher.js';
import { ImuReading } from '../imu-reading.js';
import { Vertical, WORST_VERTICAL } from '../light/vertical.js';
import { MODEL, MotionFilter } from '../motion-filter.js';
import { GATE_SIGMAS, GYRO_BIAS, IMU_MISFIT_NIS, LEVEL_ERROR, PLUMB_ERROR } from '../tuning.js';
import { IMU_AXES, IMU_MISFIT, IMU_SILENT } from './faults.js';
import { ImuMonitor } from './monitor.js';
import { ImuSamples, LONGEST_GAP } from './samples.js';
import { Strapdown } from './strapdown.js';
import { WaitingSweeps } from './waiting-sweeps.js';

/** Seconds past its lag for which a sample is waited for. */
const LONGEST_WAIT: Real = 0.025;
/** Room for 20 ms of four version 2 stations. */
const WAITING_SWEEPS: Int = 8;

/** The IMU as a source: its samples, its motion model, and the conditions on which that may start and go on. */
export class ImuSource {
  readonly monitor: ImuMonitor = new ImuMonitor();
  readonly model: Strapdown;
  readonly waiting: WaitingSweeps;
  private readonly samples: ImuSamples;
  private readonly filter: MotionFilter;
  private readonly vertical: Vertical;
  private readonly rig: Rig;
  private readonly up: Reals = reals(3);

  constructor(filter: MotionFilter, vertical: Vertical, rig: Rig) {
    const samples: ImuSamples = new ImuSamples(rig);
    this.model = new Strapdown(filter, samples, rig);
    this.waiting = new WaitingSweeps(WAITING_SWEEPS, rig.positions.length * HITS_PER_DIODE);
    this.samples = samples;
    this.filter = filter;
    this.vertical = vertical;
    this.rig = rig;
  }

  /** False when the sample is of no use. */
  take(reading: ImuReading, inUse: boolean): boolean {
    const first: boolean = this.samples.span < 0;
    if (first) this.model.forget();
    if (!this.samples.take(reading)) return false;
    if (this.samples.span === 0 && !first) this.monitor.report(IMU_SILENT);
    this.monitor.check(this.samples, reading.saturated, inUse);
    this.vertical.takeFromRig(this.rig.upright);
    if (!this.monitor.isSound() || this.monitor.isSuspect()) return true;
    copy(this.vertical.inRig, this.samples.plumb);
    normalize(this.vertical.inRig);
    this.vertical.weight = real(1) / (PLUMB_ERROR * PLUMB_ERROR);
    return true;
  }

  /** Seconds from `time` to the instant that the latest sample describes. */
  leadOver(time: Instant): Real {
    return this.samples.time.since(time) - this.model.lag;
  }

  /** Whether samples of this instant are still to be expected. If they are overdue, that is a fault. */
  isDue(time: Instant): boolean {
    if (this.samples.span < 0) return false;
    const lead: Real = this.leadOver(time);
    if (time.since(this.samples.time) < LONGEST_GAP) return lead < 0 && lead > -LONGEST_WAIT - max(this.model.lag, 0);
    this.monitor.report(IMU_SILENT);
    this.vertical.takeFromRig(this.rig.upright);
    return false;
  }

  /** Takes over the prediction, if the IMU is sound and agrees with the pose that the light has given. */
  start(): boolean {
    const filter: MotionFilter = this.filter;
    if (!this.monitor.isSound()) return false;
    const spinVariance: Real = GYRO_BIAS * GYRO_BIAS * 3 + filter.covariance.trace(MODEL);
    if (this.model.squaredSpinError() > spinVariance * GATE_SIGMAS * 2) return false;
    applyMatrix(this.up, filter.worldFromRig.matrix, this.samples.plumb);
    normalize(this.up);
    const known: boolean = this.vertical.knownInWorld;
    if (known && -dot(this.up, this.vertical.inWorld) + 1 > WORST_VERTICAL * PLUMB_ERROR * PLUMB_ERROR) {
      this.monitor.doubtPlumb(this.samples, IMU_AXES);
      return false;
    }
    this.model.start(known ? this.vertical.inWorld : this.up, known ? LEVEL_ERROR : PLUMB_ERROR);
    filter.gate.meanNis = 1;
    return true;
  }

  canContinue(): boolean {
    if (this.filter.gate.meanNis > IMU_MISFIT_NIS || !this.model.isPlausible()) {
      this.monitor.report(IMU_MISFIT);
      this.model.forget();
    }
    return this.monitor.isSound();
  }
}
