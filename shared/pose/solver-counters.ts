import { Sweep } from '../lighthouse/sweep.js';
import { Int, Ints, ints, Real, Reals, reals } from '../math/numeric.js';
import { litDiodes } from './latest-sweeps.js';

// What became of the latest sweep.
export const OUTCOME_NO_SWEEP: Int = 0;
export const OUTCOME_FIX: Int = 1;
/** Too few diodes see both planes of one station. */
export const OUTCOME_FEW_DIODES: Int = 2;
/** No pose of this rig explains the angles. */
export const OUTCOME_POOR_FIT: Int = 3;
/** The station has no place in the world frame: it is not in the stations file, or its id has not yet arrived. */
export const OUTCOME_UNPLACED: Int = 4;
/** A small rig far away has lost its second station, and one alone would place it centimetres off. */
export const OUTCOME_ROUGH: Int = 5;
/** A new lock is on trial for a few sweeps. */
export const OUTCOME_SETTLING: Int = 6;
export const OUTCOME_COUNT: Int = 7;

/** What a solver did with the light. Counts only ever go up, and wrap at 2^32. */
export class SolverCounters {
  outcome: Int = OUTCOME_NO_SWEEP;
  /** Sweeps by outcome. */
  readonly outcomes: Ints = ints(OUTCOME_COUNT);
  /** By slot: hits that agreed with the pose, and hits that did not. */
  readonly usedHits: Ints;
  readonly rejectedHits: Ints;
  /** By slot: a running mean of the used hits' squared residuals. */
  readonly meanSquares: Reals;
  /** By diode: hits that did not agree with the pose. */
  readonly rejectedByDiode: Ints;
  /** By slot, and within it by diode: the sweeps that hit it. */
  readonly seen: Ints;

  constructor(slotCount: Int, diodeCount: Int) {
    this.usedHits = ints(slotCount);
    this.rejectedHits = ints(slotCount);
    this.meanSquares = reals(slotCount);
    this.rejectedByDiode = ints(diodeCount);
    this.seen = ints(slotCount * diodeCount);
  }

  see(sweep: Sweep): void {
    const diodes: Int = this.rejectedByDiode.length;
    const lit: Int = litDiodes(sweep);
    for (let sensor: Int = 0; sensor < diodes; sensor++) this.seen[sweep.slot * diodes + sensor] += (lit >> sensor) & 1;
  }

  record(outcome: Int): void {
    this.outcome = outcome;
    this.outcomes[outcome]++;
  }

  /** Of this sweep, one hit each of the first `count` of `sensors` was used. */
  countHits(sweep: Sweep, sensors: Ints, count: Int, meanSquare: Real): void {
    const slot: Int = sweep.slot;
    this.usedHits[slot] += count;
    this.rejectedHits[slot] += sweep.count - count;
    for (let i: Int = 0; i < sweep.count; i++) this.rejectedByDiode[sweep.sensors[i]]++;
    for (let i: Int = 0; i < count; i++) this.rejectedByDiode[sensors[i]]--;
    if (count > 0) this.meanSquares[slot] += (meanSquare - this.meanSquares[slot]) * 0.02;
  }
}
