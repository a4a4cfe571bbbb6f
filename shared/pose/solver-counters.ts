import { Int, Ints, ints, Reals, reals } from '../math/numeric.js';

// What became of the latest sweep.
export const OUTCOME_NO_SWEEP: Int = 0;
export const OUTCOME_FIX: Int = 1;
/** Too few diodes see both planes of one station. */
export const OUTCOME_FEW_DIODES: Int = 2;
/** No pose of this rig explains the angles. */
export const OUTCOME_POOR_FIT: Int = 3;
/** The station has no place in the world frame: it is not in the stations file, or its id has not yet arrived. */
export const OUTCOME_UNPLACED: Int = 4;
export const OUTCOME_COUNT: Int = 5;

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

  constructor(slotCount: Int, diodeCount: Int) {
    this.usedHits = ints(slotCount);
    this.rejectedHits = ints(slotCount);
    this.meanSquares = reals(slotCount);
    this.rejectedByDiode = ints(diodeCount);
  }

  record(outcome: Int): void {
    this.outcome = outcome;
    this.outcomes[outcome]++;
  }
}
