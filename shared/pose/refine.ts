// Levenberg-Marquardt on the sum of squared angle residuals: (J'J + damping diag(J'J)) step = J'r.
import { StationTable } from '../lighthouse/station.js';
import { choleskyFactor, choleskySolve } from '../math/cholesky.js';
import { abs, Int, max, Real, Reals, reals } from '../math/numeric.js';
import { Transform } from '../math/transform.js';
import { clear, copy } from '../math/vector.js';
import { AngleList } from './angle-list.js';
import { HitModel } from './hit-model.js';

/** The cost of a pose from which some hit diode could not have been seen. */
export const UNSEEN_COST: Real = 1e3;
const MOST_STEPS: Int = 20;
/** Range is a thousand times weaker than bearing, so even this much damping is felt. */
const LEAST_DAMPING: Real = 1e-6;
/** Stop when a step promises less than this share of the cost, or less than (0.3 urad)^2. */
const LEAST_GAIN: Real = 1e-3;
const NEGLIGIBLE_COST: Real = 1e-13;

export class PoseRefiner {
  /** The largest residual of the latest `cost`, and its place in the list. */
  worst: Real = 0;
  worstAt: Int = 0;
  private readonly model: HitModel;
  private readonly stations: StationTable;
  /** J'J, then J'r. */
  private readonly trialSystem: Reals = reals(42);
  private readonly system: Reals = reals(42);
  private readonly factor: Reals = reals(36);
  private readonly step: Reals = reals(6);
  private readonly trial: Transform = new Transform();

  constructor(model: HitModel, stations: StationTable) {
    this.model = model;
    this.stations = stations;
  }

  /** Moves the pose to the nearest minimum, and returns the cost there. */
  refine(worldFromRig: Transform, angles: AngleList): Real {
    let cost: Real = this.cost(worldFromRig, angles);
    let damping: Real = LEAST_DAMPING;
    copy(this.system, this.trialSystem);
    for (let round: Int = 0; round < MOST_STEPS && cost < UNSEEN_COST; round++) {
      const promised: Real = this.solveStep(damping);
      if (promised >= 0 && promised < cost * LEAST_GAIN + NEGLIGIBLE_COST) break;
      this.trial.copyFrom(worldFromRig);
      this.trial.advance(this.step, 1);
      const trialCost: Real = this.cost(this.trial, angles);
      if (trialCost < cost) {
        cost = trialCost;
        worldFromRig.copyFrom(this.trial);
        copy(this.system, this.trialSystem);
        damping = max(damping * 0.1, LEAST_DAMPING);
      } else damping *= 30;
    }
    return cost;
  }

  /** The sum of squared residuals. */
  cost(worldFromRig: Transform, angles: AngleList): Real {
    const system: Reals = this.trialSystem;
    const row: Reals = this.model.jacobian;
    let sum: Real = 0;
    this.worst = 0;
    clear(system);
    for (let at: Int = 0; at < angles.count; at++) {
      const plane: Int = angles.planes[at];
      const residual: Real =
        angles.angles[at] -
        this.model.predict(worldFromRig, this.stations.slots[plane >> 1], plane & 1, angles.sensors[at]);
      if (!this.model.visible) return UNSEEN_COST;
      sum += residual * residual;
      if (abs(residual) > this.worst) {
        this.worst = abs(residual);
        this.worstAt = at;
      }
      for (let i: Int = 0; i < 6; i++) {
        const slope: Real = row[i];
        system[i + 36] += slope * residual;
        for (let j: Int = 0; j <= i; j++) system[i * 6 + j] += slope * row[j];
      }
    }
    return sum;
  }

  /** Returns the fall in cost that the step promises, or -1 when there is no step. */
  private solveStep(damping: Real): Real {
    copy(this.factor, this.system);
    for (let i: Int = 0; i < 6; i++) {
      this.factor[i * 7] *= damping + 1;
      this.step[i] = this.system[i + 36];
    }
    if (!choleskyFactor(this.factor, 6)) return -1;
    choleskySolve(this.factor, 6, this.step);
    let promised: Real = 0;
    for (let i: Int = 0; i < 6; i++) promised += this.step[i] * this.system[i + 36];
    return promised;
  }
}
