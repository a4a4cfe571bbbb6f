import { Station, StationTable } from '../lighthouse/station.js';
import { Sweep } from '../lighthouse/sweep.js';
import { Instant } from '../math/instant.js';
import { Int, max, Real, Reals, real, reals, sqrt } from '../math/numeric.js';
import { multiplyQuaternions, rotationVectorFromQuaternion, setQuaternion } from '../math/rotation.js';
import { Transform } from '../math/transform.js';
import { clear, dot, squaredDistance } from '../math/vector.js';
import { HitModel } from '../pose/hit-model.js';
import { LatestSweeps } from '../pose/latest-sweeps.js';
import { ANGLE_VARIANCE, DIODE_ERROR, ONE_ROUND } from '../pose/search.js';
import { ErrorBudget, stationError } from './error-budget.js';
import { Fix } from './fix.js';
import { LOST_AFTER } from './tuning.js';

/** Seconds over which the steps between poses are averaged into a velocity. */
const SMOOTHING: Real = 0.03;

/** The velocity and the errors of poses that were each solved alone. */
export class FrameErrors {
  private readonly model: HitModel;
  private readonly stations: StationTable;
  private readonly latest: LatestSweeps;
  private readonly stereo: boolean;
  private readonly budget: ErrorBudget = new ErrorBudget();
  private readonly last: Transform = new Transform();
  private readonly lastTime: Instant = new Instant();
  private started: boolean = false;
  private readonly turn: Reals = reals(4);
  private readonly mean: Reals = reals(6);
  private readonly row: Reals = reals(6);

  /** `stereo` says that the poses rest on all placed stations, and not only on that of the latest sweep. */
  constructor(model: HitModel, stations: StationTable, latest: LatestSweeps, stereo: boolean) {
    this.model = model;
    this.stations = stations;
    this.latest = latest;
    this.stereo = stereo;
  }

  /** `residual` is the variance of one angle that the fit has left. */
  state(fix: Fix, sweep: Sweep, worldFromRig: Transform, residual: Real): void {
    this.differentiate(fix.velocity, sweep.time, worldFromRig);
    const range2: Real = squaredDistance(
      worldFromRig.position,
      this.stations.slots[sweep.slot].worldFromStation.position,
    );
    const hit: Real = max(residual, ANGLE_VARIANCE + (DIODE_ERROR * DIODE_ERROR) / range2);
    this.budget.begin(range2, sqrt((hit * range2) / this.model.rig.squaredRadius()));
    let oldest: Real = 0;
    for (let plane: Int = 0; plane < this.latest.planes.length; plane++) {
      const counts: boolean = plane >> 1 === sweep.slot || (this.stereo && this.stations.slots[plane >> 1].placed);
      if (!counts || !this.latest.isFresh(plane, ONE_ROUND)) continue;
      this.addPlane(plane, worldFromRig, hit);
      oldest = max(oldest, sweep.time.since(this.latest.planes[plane].time));
    }
    this.budget.solve();
    // The sweeps were taken as simultaneous, and the rig moved between them.
    const v: Reals = fix.velocity;
    const shift: Real = dot(v, v) * oldest * oldest;
    const turn: Real = (v[3] * v[3] + v[4] * v[4] + v[5] * v[5]) * oldest * oldest;
    fix.setErrors(this.budget.positionVariance + shift, this.budget.turnVariance + turn);
  }

  private addPlane(plane: Int, worldFromRig: Transform, hit: Real): void {
    const sweep: Sweep = this.latest.planes[plane];
    const station: Station = this.stations.slots[plane >> 1];
    const jacobian: Reals = this.model.jacobian;
    let diodes: Int = 0;
    let count: Int = 0;
    clear(this.mean);
    for (let i: Int = 0; i < sweep.count; i++) {
      if ((diodes >> sweep.sensors[i]) & 1) continue;
      diodes |= 1 << sweep.sensors[i];
      this.model.predict(worldFromRig, station, sweep.axis, sweep.sensors[i]);
      count++;
      for (let k: Int = 0; k < 6; k++) {
        this.row[k] = jacobian[k] - this.mean[k];
        this.mean[k] += this.row[k] / real(count);
      }
      if (count > 1) this.budget.add(this.row, (hit * real(count)) / real(count - 1));
    }
    this.budget.add(this.mean, stationError(station) + hit / real(count));
  }

  private differentiate(velocity: Reals, time: Instant, worldFromRig: Transform): void {
    const seconds: Real = time.since(this.lastTime);
    const q: Reals = this.last.quaternion;
    setQuaternion(this.turn, q[0], -q[1], -q[2], -q[3]);
    multiplyQuaternions(this.turn, worldFromRig.quaternion, this.turn);
    rotationVectorFromQuaternion(this.turn, this.turn);
    if (!this.started || seconds < 0 || seconds > LOST_AFTER) clear(velocity);
    else {
      for (let k: Int = 0; k < 6; k++) {
        const step: Real = k < 3 ? worldFromRig.position[k] - this.last.position[k] : this.turn[k - 3];
        velocity[k] += (step - velocity[k] * seconds) / (seconds + SMOOTHING);
      }
    }
    this.started = true;
    this.last.copyFrom(worldFromRig);
    this.lastTime.setAfter(time, 0);
  }
}
