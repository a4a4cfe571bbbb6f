// SEARCHING -> SETTLING -> TRACKING <-> COASTING, and from any of them back to SEARCHING.
import { Int } from '../math/numeric.js';
import { Coverage } from './light/coverage.js';
import { MotionFilter } from './motion-filter.js';
import {
  COAST_AFTER,
  LOST_AFTER,
  LOST_AT_REST_AFTER,
  LOST_SIGMA,
  LOST_TURN_VARIANCE,
  MEETING_SWEEPS,
  RESTING_TURN_VARIANCE,
  SETTLING_SWEEPS,
} from './tuning.js';

/** There is no pose. Each pair of sweeps is searched for one. */
export const STATE_SEARCHING: Int = 0;
/** There is a pose, but it is not given until more sweeps have borne it out. */
export const STATE_SETTLING: Int = 1;
/** The light fixes the pose. */
export const STATE_TRACKING: Int = 2;
/** It does not. The prediction goes on, and is given only if an IMU drives it. */
export const STATE_COASTING: Int = 3;

/** The tracker's state, and every change of it. */
export class Lock {
  state: Int = STATE_SEARCHING;
  private readonly filter: MotionFilter;
  private readonly coverage: Coverage;
  /** How many more sweeps of three hits it takes to settle. */
  private owed: Int = 0;
  /** True until a lock has settled. */
  private first: boolean = true;

  constructor(filter: MotionFilter, coverage: Coverage) {
    this.filter = filter;
    this.coverage = coverage;
  }

  /** Whether the light no longer fixes the pose. */
  isAdrift(): boolean {
    return this.coverage.starved >= COAST_AFTER || this.filter.turnVariance > LOST_TURN_VARIANCE;
  }

  letGo(): void {
    this.state = STATE_SEARCHING;
  }

  start(): void {
    this.state = STATE_SETTLING;
    this.owed = SETTLING_SWEEPS;
  }

  /** Settles at once. */
  trust(): void {
    this.owed = 0;
    this.review(false);
  }

  /** A sweep was used. It may have `joined` a station to those in sight. */
  confirm(strong: boolean, joined: boolean): void {
    if (joined && this.first) this.owed = MEETING_SWEEPS;
    if (strong && this.owed > 0) this.owed--;
    if (this.filter.turnVariance > LOST_TURN_VARIANCE) this.letGo();
  }

  /** After the filter or the coverage has changed. `aided` says that an IMU drives the prediction. */
  review(aided: boolean): void {
    if (this.state === STATE_SEARCHING) return;
    const filter: MotionFilter = this.filter;
    const longStarved: boolean = !aided && this.coverage.starved > LOST_AFTER;
    const resting: boolean = filter.turnVariance < RESTING_TURN_VARIANCE && this.coverage.starved < LOST_AT_REST_AFTER;
    const strayed: boolean = !(filter.positionVariance < LOST_SIGMA * LOST_SIGMA);
    if (longStarved && this.owed < 2) this.owed = 2;
    if (this.owed === 0) this.first = false;

    if (strayed || (longStarved && !resting)) this.state = STATE_SEARCHING;
    else if (this.owed > 0) this.state = STATE_SETTLING;
    else this.state = this.isAdrift() ? STATE_COASTING : STATE_TRACKING;
  }
}
