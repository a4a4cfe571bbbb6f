// Decides one frame: follows the last pose if that fits, searches if not, and refuses what the geometry cannot tell.
import { positionOf } from '../../math/pose.js';
import { median } from '../../math/statistics.js';
import { distance } from '../../math/vector.js';
import type { PoseBlock } from '../least-squares/blocks.js';
import { MOST_CONDITION } from '../least-squares/svd-system.js';
import { nearlyOnOneLine } from '../principal-axes.js';
import { MOVING_SIZE } from './collinearity.js';
import { type Fit, Fitter } from './fitter.js';
import { type Ranked, Search, turnBetweenFrames, USUAL } from './search.js';
import type { Survey } from './survey.js';

export type Refusal = 'too-few-beacons' | 'collinear' | 'ill-conditioned' | 'ambiguous' | 'no-fit';
export type ResectionFlag = 'ambiguous' | 'unchecked' | 'noisy' | 'no-velocity';

export interface Solved {
  fit: Fit;
  flags: ResectionFlag[];
  /** A wrong sighting would show, but once in some hundred times it would not. */
  barelyChecked: boolean;
}

export interface Tolerances {
  /** The usual deviation of an image coordinate, in image units. */
  noise: number;
  /** A fit is refused when its deviation, or that of its orientation, is above this many radians. */
  mostAngle: number;
  /** The lead in chi-squared that one pose needs to rule another out. */
  clearLead: number;
}

/**
 * For beacons that are where they are said to be. 3 degrees is far worse than any working tracker, and the wrong one
 * of two poses leads by 9 in at most one frame in 700.
 */
export const strict = (noise: number): Tolerances => ({ noise, mostAngle: 0.05, clearLead: 9 });
/** For when any fair pose is better than none. */
export const lenient = (noise: number): Tolerances => ({ noise, mostAngle: 0.5, clearLead: 0 });

/** A turn in radians, or a shift in ranges, beyond which a pose no longer continues the last. */
const JUMP = 0.2;
/** An orientation whose deviation is this share of the most allowed may have a mirror image that fits as well. */
const DOUBTFUL_SHARE = 0.4;
/** In radians. A pose that only larger errors than this make unsure is no fault of the geometry. */
const MOST_PLAIN_NOISE = 0.003;
/** In usual deviations. */
const NOISY = 5;
/** With fewer sightings, a fit that is noisy as a whole cannot be told from one with an outlier. */
const FEWEST_NOISY = 6;

/** No more than this many usual deviations, with no error over this many medians, leaves no outlier room to hide. */
const EVEN_BLUR = { deviations: 15, medians: 2.2 };

function isEvenlyBlurred({ kept, errors, noise }: Fit, usualNoise: number): boolean {
  if (kept.length < errors.length || noise > EVEN_BLUR.deviations * usualNoise) return false;
  const limit = EVEN_BLUR.medians * median(errors);
  return errors.every((error) => error <= limit);
}

export class Resector {
  private readonly fitter: Fitter;
  private readonly search: Search;

  constructor(
    private readonly survey: Survey,
    private readonly tolerances: Tolerances,
  ) {
    this.fitter = new Fitter(survey, tolerances.noise);
    this.search = new Search(survey, this.fitter, tolerances.noise);
  }

  /** `rows` are some or all of one frame's, in order. */
  solve(rows: readonly number[], last?: PoseBlock): Solved | Refusal {
    const { delay } = this.survey;
    if (this.survey.countBeacons(rows) < 3) return 'too-few-beacons';
    if (rows.every((row) => delay[row] === delay[rows[0]])) return this.solveAs(rows, false, last);
    const moving = 2 * rows.length >= MOVING_SIZE ? this.solveAs(rows, true, last) : 'too-few-beacons';
    if (typeof moving !== 'string') return moving;
    const still = this.solveAs(rows, false, last);
    if (typeof still !== 'string') still.flags.push('no-velocity');
    return still;
  }

  private solveAs(rows: readonly number[], moving: boolean, last?: PoseBlock): Solved | Refusal {
    const followed = last && this.fitter.follow(last.pose, rows, moving);
    const tracked = last && followed && this.continues(followed, last) ? followed : undefined;
    if (rows.length === 3) return tracked ? this.judge(tracked, true) : this.weakness(rows, 'ambiguous');
    if (tracked && this.isSure(tracked)) return this.judge(tracked, false);
    const found = this.search.run(rows, moving, followed);
    if (found.length === 0) return this.weakness(rows, 'no-fit');
    const close = found.filter(({ score }) => score <= found[0].score + this.tolerances.clearLead);
    const { fit } = close.find((ranked) => ranked.fit === tracked) ?? found[0];
    return this.judge(fit, this.hasRival(fit, close));
  }

  continues({ frame, kept }: Fit, last: PoseBlock): boolean {
    const position = positionOf(frame.pose);
    const range = distance(position, this.survey.pointOf(kept[0]));
    return turnBetweenFrames(frame, last) < JUMP && distance(position, positionOf(last.pose)) < JUMP * range;
  }

  /** One camera alone can slide from a flat target's true pose to its mirror image unnoticed, so it is never sure. */
  private isSure(fit: Fit): boolean {
    const { camera } = this.survey;
    const { noise, mostAngle } = this.tolerances;
    const severalCameras = fit.kept.some((row) => camera[row] !== camera[fit.kept[0]]);
    return (
      severalCameras &&
      this.marginOf(fit) >= 0 &&
      (fit.noise <= USUAL * noise || isEvenlyBlurred(fit, noise)) &&
      fit.turnSpread * noise < DOUBTFUL_SHARE * mostAngle
    );
  }

  /**
   * The sightings beyond those that it takes for a wrong one to show. Three beacons fit a pose whatever their names,
   * unless two cameras place each. And the choice of outliers gives wrong sightings more chances to agree.
   */
  private marginOf({ kept, errors, frame }: Fit): number {
    const spare = kept.length - frame.size / 2 - Number(kept.length < errors.length);
    return spare - (this.survey.countBeacons(kept) > 3 ? 1 : 3);
  }

  private hasRival(fit: Fit, close: Ranked[]): boolean {
    const apart = USUAL * fit.turnSpread * Math.max(fit.noise, this.tolerances.noise);
    return close.some((other) => other.fit !== fit && turnBetweenFrames(other.fit.frame, fit.frame) > apart);
  }

  private judge(fit: Fit, ambiguous: boolean): Solved | Refusal {
    const { noise, mostAngle } = this.tolerances;
    const noisy = fit.noise > NOISY * noise;
    if (!(fit.noise <= mostAngle * this.survey.focalLength)) return 'no-fit';
    const plainNoise = Math.min(noise, MOST_PLAIN_NOISE * this.survey.focalLength);
    if (!(fit.condition < MOST_CONDITION && fit.turnSpread * plainNoise <= mostAngle)) {
      return this.weakness(fit.kept, 'ill-conditioned');
    }
    if (fit.turnSpread * Math.max(noise, fit.noise) > 2 * mostAngle) return this.weakness(fit.kept, 'no-fit');
    if (noisy && fit.kept.length < FEWEST_NOISY) return 'no-fit';
    const flags: ResectionFlag[] = [];
    const margin = this.marginOf(fit);
    if (ambiguous) flags.push('ambiguous');
    else if (margin < 0) flags.push('unchecked');
    if (noisy) flags.push('noisy');
    return { fit, flags, barelyChecked: margin === 0 };
  }

  private weakness(rows: readonly number[], otherwise: Refusal): Refusal {
    return nearlyOnOneLine(rows.map((row) => this.survey.pointOf(row))) ? 'collinear' : otherwise;
  }
}
