// Levenberg-Marquardt on the sum of squared angle residuals: (J'J + damping diag(J'J)) step = J'r.

import { Station, StationTable } from '../lighthouse/station.js';
import { choleskyFactor, choleskySolve } from '../math/cholesky.js';
import { abs, Int, max, Real, Reals, reals } from '../math/numeric.js';
import { Transform } from '../math/transform.js';
import { dot } from '../math/vector.js';
import { AngleList } from './angle-list.js';
import { HitModel } from './hit-model.js';
import { MANY_DIODES } from './many-diodes.js';

/** The cost of a pose from which some hit diode could not have been seen. */
export const UNSEEN_COST: Real = 1e3;
const MOST_STEPS: Int = 20;
/** The cost curves a thousand times less along the range than across it, so more damping would be felt. */
const LEAST_DAMPING: Real = 1e-6;
/** Changes below this share of the cost, or below (0.3 urad)^2, do not matter. */
const NEGLIGIBLE_SHARE: Real = 1e-3;
const NEGLIGIBLE_COST: Real = 1e-13;
/** In radians, and as a share of the range. The linear model errs by its square times the rig's width: under 1 urad. */
const SHORT_STEP: Real = 3e-3;
/** A row is an angle's six derivatives and its residual. */
const ROW: Int = 7;

export class PoseRefiner {
  /** The largest residual of the latest `cost`, and its place in the list. */
  worst: Real = 0;
  worstAt: Int = 0;
  private readonly model: HitModel;
  private readonly stations: StationTable;
  /** Of the latest `cost`. */
  private readonly rows: Reals;
  private readonly normal: Reals = reals(36);
  private readonly slope: Reals = reals(6);
  private readonly step: Reals = reals(6);
  private readonly trial: Transform = new Transform();

  /** For lists with up to one angle for each diode and plane. */
  constructor(model: HitModel, stations: StationTable) {
    this.model = model;
    this.stations = stations;
    this.rows = reals(model.rig.positions.length * stations.slots.length * 2 * ROW);
  }

  /** Moves the pose to the nearest minimum, and returns its cost. Gives up on one that would cost over `hopeless`. */
  refine(worldFromRig: Transform, angles: AngleList, hopeless: Real = 1e3): Real {
    let cost: Real = this.cost(worldFromRig, angles);
    let damping: Real = LEAST_DAMPING;
    for (let round: Int = 0; round < MOST_STEPS && cost < UNSEEN_COST; round++) {
      const expected: Real = cost - this.solveStep(angles.count, damping);
      if (expected <= cost && (isNear(cost, expected) || expected > hopeless)) break;
      this.trial.copyFrom(worldFromRig);
      this.trial.advance(this.step, 1);
      const trialCost: Real = this.cost(this.trial, angles);
      if (trialCost < cost) {
        cost = trialCost;
        worldFromRig.copyFrom(this.trial);
        // An undamped step that did just what the linear model said has arrived.
        if (damping === LEAST_DAMPING && isNear(cost, expected)) break;
        damping = max(damping * 0.1, LEAST_DAMPING);
      } else {
        this.cost(worldFromRig, angles);
        damping *= 30;
      }
    }
    return cost;
  }

  /** As `refine`, for a pose that is close already. One short step arrives, and its cost need not be checked. */
  polish(worldFromRig: Transform, angles: AngleList): Real {
    const cost: Real = this.cost(worldFromRig, angles);
    const promised: Real = cost < UNSEEN_COST ? this.solveStep(angles.count, LEAST_DAMPING) : -1;
    const step: Reals = this.step;
    const shift2: Real = dot(step, step) / (this.model.range * this.model.range);
    const turn2: Real = step[3] * step[3] + step[4] * step[4] + step[5] * step[5];
    if (!(promised >= 0 && shift2 + turn2 < SHORT_STEP * SHORT_STEP)) return this.refine(worldFromRig, angles);
    worldFromRig.advance(step, 1);
    return max(cost - promised, 0);
  }

  /** The sum of squared residuals. */
  cost(worldFromRig: Transform, angles: AngleList): Real {
    const model: HitModel = this.model;
    const rows: Reals = this.rows;
    const jacobian: Reals = model.jacobian;
    let sum: Real = 0;
    this.worst = 0;
    for (let at: Int = 0; at < angles.count; at++) {
      const plane: Int = angles.planes[at];
      const station: Station = this.stations.slots[plane >> 1];
      const residual: Real = angles.angles[at] - model.predict(worldFromRig, station, plane & 1, angles.sensors[at]);
      if (!model.visible) return UNSEEN_COST;
      for (let i: Int = 0; i < 6; i++) rows[at * ROW + i] = jacobian[i];
      rows[at * ROW + 6] = residual;
      sum += residual * residual;
      if (!MANY_DIODES || abs(residual) <= this.worst) continue;
      this.worst = abs(residual);
      this.worstAt = at;
    }
    return sum;
  }

  /** Returns the fall in cost that the step promises, or -1 when there is no step. */
  private solveStep(count: Int, damping: Real): Real {
    const rows: Reals = this.rows;
    const normal: Reals = this.normal;
    // Column i against all seven, with the sums in registers, which beats filling the lower triangle entry by entry.
    for (let i: Int = 0; i < 6; i++) {
      let s0: Real = 0;
      let s1: Real = 0;
      let s2: Real = 0;
      let s3: Real = 0;
      let s4: Real = 0;
      let s5: Real = 0;
      let slope: Real = 0;
      for (let at: Int = 0; at < count * ROW; at += ROW) {
        const entry: Real = rows[at + i];
        s0 += entry * rows[at];
        s1 += entry * rows[at + 1];
        s2 += entry * rows[at + 2];
        s3 += entry * rows[at + 3];
        s4 += entry * rows[at + 4];
        s5 += entry * rows[at + 5];
        slope += entry * rows[at + 6];
      }
      normal[i * 6] = s0;
      normal[i * 6 + 1] = s1;
      normal[i * 6 + 2] = s2;
      normal[i * 6 + 3] = s3;
      normal[i * 6 + 4] = s4;
      normal[i * 6 + 5] = s5;
      normal[i * 7] *= damping + 1;
      this.slope[i] = slope;
      this.step[i] = slope;
    }
    if (!choleskyFactor(normal, 6)) return -1;
    choleskySolve(normal, 6, this.step);
    let promised: Real = 0;
    for (let i: Int = 0; i < 6; i++) promised += this.step[i] * this.slope[i];
    return promised;
  }
}

function isNear(cost: Real, other: Real): boolean {
  return abs(cost - other) < cost * NEGLIGIBLE_SHARE + NEGLIGIBLE_COST;
}
