// Refines one frame's pose from a start, sorting its sightings into inliers and outliers as it goes.
import type { Pose } from '../../math/pose.js';
import { dot, subtract, vectorOf } from '../../math/vector.js';
import { PoseBlock } from '../least-squares/blocks.js';
import { squaredLength } from '../least-squares/problem.js';
import { SvdSystem } from '../least-squares/svd-system.js';
import { OUTLIER_SIGMAS, outlierLimit } from '../robust-noise.js';
import { Collinearity, MOVING_SIZE } from './collinearity.js';
import type { Survey } from './survey.js';

const MOST_ROUNDS = 5;
const MOST_STEPS = 25;
/**
 * A fit's last step is shorter than this many of the pose's own standard deviations, and leaves a few hundredths of
 * itself. A fit from a search goes further, so that it does not show which sightings it began from.
 */
const LAST_STEP = { following: 1, confirming: 0.03 };
/** In deviations: where the score of an error turns from its square to its logarithm. */
const SCORE_KNEE = 3;
const AT_REST = [0, 0, 0, 0, 0, 0];

export interface Fit {
  /** World from rig, with velocity and spin as its extras when they were solved for. */
  frame: PoseBlock;
  kept: readonly number[];
  /** The sum of the kept sightings' squared errors. */
  cost: number;
  /** The deviation of one image coordinate that the errors imply; 0 when the fit has no numbers to spare. */
  noise: number;
  /** Each sighting's error: against the fit to the others, unless a followed fit leaves no doubt without that. */
  errors: number[];
  condition: number;
  /** The standard deviations of position and orientation for unit noise. */
  positionSpread: number;
  turnSpread: number;
}

export class Fitter {
  private readonly model: Collinearity;
  private readonly systems = [new SvdSystem(6), new SvdSystem(MOVING_SIZE)];
  private readonly residual = new Float64Array(2);
  private readonly jacobian = new Float64Array(2 * MOVING_SIZE);

  /** `noise` is the usual deviation of an image coordinate. */
  constructor(
    private readonly survey: Survey,
    private readonly noise: number,
  ) {
    this.model = new Collinearity(survey);
  }

  /** Like chi-squared while errors are small, but an outlier adds little: Cauchy's loss. It ranks poses. */
  score(frame: PoseBlock, rows: readonly number[]): number {
    const knee = (SCORE_KNEE * this.noise) ** 2;
    let sum = 0;
    // One logarithm serves many factors.
    let product = 1;
    for (const row of rows) {
      product *= 1 + this.squaredError(frame, row) / knee;
      if (product < 1e100) continue;
      sum += Math.log(product);
      product = 1;
    }
    return SCORE_KNEE ** 2 * (sum + Math.log(product));
  }

  /** From a pose that is only near, such as the last frame's, so that every sighting starts as an inlier. */
  follow(start: Pose, rows: readonly number[], moving: boolean): Fit {
    return this.settle(new PoseBlock(start, moving ? AT_REST : undefined), rows, rows, LAST_STEP.following);
  }

  /** From a pose that meets some sightings, and so already tells which are outliers. */
  confirm(start: PoseBlock, rows: readonly number[], moving: boolean): Fit {
    const { errors } = this.plainErrors(start, rows);
    const frame = new PoseBlock(start.pose, moving ? AT_REST : undefined);
    return this.settle(frame, rows, this.inliers(rows, errors, frame.size, false), LAST_STEP.confirming);
  }

  /** From a fit that an outlier may have bent, and so hidden in: keeps only those that the usual noise allows. */
  tighten({ frame, errors }: Fit, rows: readonly number[]): Fit {
    const first = this.inliers(rows, errors, frame.size, false);
    return this.settle(new PoseBlock(frame.pose, frame.extras), rows, first, LAST_STEP.confirming);
  }

  private settle(frame: PoseBlock, rows: readonly number[], first: readonly number[], lastStep: number): Fit {
    const system = this.systems[frame.size === MOVING_SIZE ? 1 : 0];
    const negligibleCost = (lastStep * this.noise) ** 2;
    const limits = { maxIterations: MOST_STEPS, negligibleCost, tolerance: lastStep ** 2 / (2 * rows.length) };
    this.setScales(system.scales, frame, rows);
    for (let round = 1, kept = first; ; round++) {
      const evaluate = (index: number, residual: Float64Array, jacobian?: Float64Array): boolean =>
        this.model.evaluate(kept[index], frame, residual, jacobian);
      const roughCost = system.solve(frame, { count: kept.length, evaluate }, limits);
      // No sighting's error against the others can exceed the whole cost.
      const clean =
        lastStep === LAST_STEP.following && kept === rows && roughCost <= (OUTLIER_SIGMAS * this.noise) ** 2;
      const { errors, cost } = clean ? this.plainErrors(frame, rows) : this.check(system, frame, rows, kept);
      const inliers = this.inliers(rows, errors, frame.size, true);
      if (round < MOST_ROUNDS && !sameRows(inliers, kept)) {
        kept = inliers;
        continue;
      }
      const spare = 2 * kept.length - frame.size;
      const noise = spare > 0 ? Math.sqrt(cost / spare) : 0;
      const [positionSpread, turnSpread] = [system.spread(0), system.spread(3)];
      return { frame, kept, cost, noise, errors, condition: system.condition, positionSpread, turnSpread };
    }
  }

  /** Beyond the sightings that the pose itself needs, at least as many must agree as are called outliers. */
  private inliers(
    rows: readonly number[],
    errors: number[],
    parameters: number,
    mayBeBlurred: boolean,
  ): readonly number[] {
    const fewest = Math.ceil((rows.length + parameters / 2) / 2);
    if (rows.length <= fewest || errors.every((error) => error <= OUTLIER_SIGMAS * this.noise)) return rows;
    const gate = mayBeBlurred ? outlierLimit(errors, this.noise) : OUTLIER_SIGMAS * this.noise;
    const limit = Math.max(gate, new Float64Array(errors).sort()[fewest - 1]);
    return rows.filter((_, i) => !(errors[i] > limit));
  }

  private check(
    system: SvdSystem,
    frame: PoseBlock,
    rows: readonly number[],
    kept: readonly number[],
  ): Pick<Fit, 'errors' | 'cost'> {
    const errors: number[] = [];
    let cost = 0;
    for (let i = 0, next = 0; i < rows.length; i++) {
      const fitted = next < kept.length && kept[next] === rows[i];
      if (fitted) next++;
      this.model.evaluate(rows[i], frame, this.residual, this.jacobian);
      if (fitted) cost += squaredLength(this.residual, 2);
      errors.push(Math.sqrt(system.studentizedSquare(this.residual, this.jacobian, fitted)));
    }
    return { errors, cost };
  }

  private plainErrors(frame: PoseBlock, rows: readonly number[]): Pick<Fit, 'errors' | 'cost'> {
    const errors = rows.map((row) => Math.sqrt(this.squaredError(frame, row)));
    return { errors, cost: errors.reduce((sum, error) => sum + error * error, 0) };
  }

  private squaredError(frame: PoseBlock, row: number): number {
    this.model.evaluate(row, frame, this.residual);
    return squaredLength(this.residual, 2);
  }

  /** A shift by the beacons' range is like a turn of one radian, and a rate acts for the sightings' spread in time. */
  private setScales(scales: Float64Array, frame: PoseBlock, rows: readonly number[]): void {
    const position = vectorOf(frame.values);
    let ranges = 0;
    let delays = 0;
    for (const row of rows) {
      const arm = subtract(this.survey.pointOf(row), position);
      ranges += dot(arm, arm) / rows.length;
      delays += this.survey.delay[row] ** 2 / rows.length;
    }
    for (let i = 0; i < scales.length; i++) scales[i] = Math.sqrt((i % 6 < 3 ? ranges : 1) / (i < 6 ? 1 : delays));
  }
}

export const sameRows = (a: readonly number[], b: readonly number[]): boolean =>
  a === b || (a.length === b.length && a.every((row, i) => row === b[i]));
