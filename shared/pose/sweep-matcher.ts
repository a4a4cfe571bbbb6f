import { Station } from '../lighthouse/station.js';
import { Sweep } from '../lighthouse/sweep.js';
import { abs, Int, Ints, ints, List, list, max, Real, Reals, real, reals } from '../math/numeric.js';
import { Transform } from '../math/transform.js';
import { copy, dot6 } from '../math/vector.js';
import { HitModel } from './hit-model.js';

/** The room in a sweep, for true hits and reflections together. */
export const HITS_PER_DIODE: Int = 3;
/** Every tolerance at the rig is widened by this angle, for the noise of the light. */
export const ANGLE_SLACK: Real = 3e-4;
/** The residual of a hit that the pose makes impossible. */
const UNUSABLE: Real = 1e3;

/**
 * Picks the true hits of one sweep, at most one a diode. An error in position shifts all residuals alike, so the true
 * hits are the largest group with nearly equal residuals. Between like groups, the one nearer the prediction wins.
 */
export class SweepMatcher {
  count: Int = 0;
  /** For each chosen hit: its place in the sweep, its diode, and its residual. */
  readonly hits: Ints;
  readonly sensors: Ints;
  readonly residuals: Reals;
  /** By place in the sweep: the angle without motion, and its derivatives by the pose. */
  readonly predictions: Reals;
  readonly jacobians: List<Reals>;
  /** How many diodes were hit at all. */
  lit: Int = 0;
  range: Real = 0;
  /** Seconds by which the pose that is matched is later than the sweep. */
  lateness: Real = 0;
  private readonly model: HitModel;
  private readonly all: Reals;

  constructor(model: HitModel) {
    const diodes: Int = model.rig.positions.length;
    this.model = model;
    this.hits = ints(diodes);
    this.sensors = ints(diodes);
    this.residuals = reals(diodes);
    this.all = reals(diodes * HITS_PER_DIODE);
    this.predictions = reals(diodes * HITS_PER_DIODE);
    this.jacobians = list<Reals>(diodes * HITS_PER_DIODE);
    for (let i: Int = 0; i < diodes * HITS_PER_DIODE; i++) this.jacobians[i] = reals(6);
  }

  /**
   * `velocity` carries the pose to each hit's own instant. `shift` is how far the group
   * may lie from the prediction and `spread` how far a hit may lie from the group, both in metres at the rig.
   */
  match(worldFromRig: Transform, velocity: Reals, station: Station, sweep: Sweep, shift: Real, spread: Real): void {
    const model: HitModel = this.model;
    for (let i: Int = 0; i < sweep.count; i++) {
      this.predictions[i] = model.predict(worldFromRig, station, sweep.axis, sweep.sensors[i]);
      copy(this.jacobians[i], model.jacobian);
      const motion: Real = dot6(model.jacobian, velocity) * (sweep.offsets[i] - this.lateness);
      this.all[i] = model.visible ? sweep.angles[i] - this.predictions[i] - motion : UNUSABLE;
    }
    this.range = model.range;
    const gate: Real = spread / model.range + ANGLE_SLACK;
    const anchor: Real = this.anchor(sweep.count, shift / model.range + ANGLE_SLACK, gate);
    this.count = 0;
    this.lit = 0;
    for (let sensor: Int = 0; sensor < this.sensors.length; sensor++) this.takeNearest(sweep, sensor, anchor, gate);
  }

  mean(): Real {
    let sum: Real = 0;
    for (let i: Int = 0; i < this.count; i++) sum += this.residuals[i];
    return this.count > 0 ? sum / real(this.count) : sum;
  }

  /** The sum of squares of the residuals about their mean. */
  scatter(): Real {
    const mean: Real = this.mean();
    let sum: Real = 0;
    for (let i: Int = 0; i < this.count; i++) sum += (this.residuals[i] - mean) * (this.residuals[i] - mean);
    return sum;
  }

  /** The last hit takes its place. */
  drop(at: Int): void {
    const last: Int = --this.count;
    this.hits[at] = this.hits[last];
    this.sensors[at] = this.sensors[last];
    this.residuals[at] = this.residuals[last];
  }

  /** The residual with the most others near it. */
  private anchor(count: Int, farthest: Real, gate: Real): Real {
    let anchor: Real = -UNUSABLE;
    let mostVotes: Real = -1;
    const perGate: Real = real(1) / gate;
    for (let i: Int = 0; i < count; i++) {
      const size: Real = abs(this.all[i]);
      if (size > farthest) continue;
      let votes: Real = (-size * 1.5) / (size + gate);
      for (let j: Int = 0; j < count; j++) {
        const apart: Real = (this.all[j] - this.all[i]) * perGate;
        votes += max(-apart * apart + 1, 0);
      }
      if (votes <= mostVotes) continue;
      mostVotes = votes;
      anchor = this.all[i];
    }
    return anchor;
  }

  private takeNearest(sweep: Sweep, sensor: Int, anchor: Real, gate: Real): void {
    let nearest: Int = -1;
    for (let i: Int = 0; i < sweep.count; i++) {
      if (sweep.sensors[i] !== sensor) continue;
      if (nearest < 0 || abs(this.all[i] - anchor) < abs(this.all[nearest] - anchor)) nearest = i;
    }
    if (nearest < 0) return;
    this.lit++;
    if (!(abs(this.all[nearest] - anchor) < gate)) return;
    this.hits[this.count] = nearest;
    this.sensors[this.count] = sensor;
    this.residuals[this.count++] = this.all[nearest];
  }
}
