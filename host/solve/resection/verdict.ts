// The verdict on a whole resection. Each pose also has flags of its own.
import { evenlyChosen } from '../../math/evenly-chosen.js';
import { median, rms } from '../../math/statistics.js';
import { distance, type Vector, vectorOf } from '../../math/vector.js';
import { PoseBlock } from '../least-squares/blocks.js';
import type { Observations } from '../least-squares/problem.js';
import { principalAxes } from '../principal-axes.js';
import { doubtful, leftOut } from '../verdict/verdict.js';
import {
  type Check,
  checkCameras,
  checkImageNoise,
  checkOutliers,
  checkStructure,
  percent,
  rounded,
} from './checks.js';
import { Collinearity } from './collinearity.js';
import type { Fit } from './fitter.js';
import { tryFreeCameras } from './free-cameras.js';
import { listNames } from './names.js';
import { LEAST_NOISE } from './noise.js';
import type { RefusedFrame } from './refusals.js';
import type { Solved } from './resector.js';
import { turnBetweenFrames } from './search.js';
import type { Survey } from './survey.js';

/** Enough to show a wrong camera, and few beside the frames of a recording. */
const CHECKED_FRAMES = 40;
const SUSPECT_FRAME_SHARE = 0.2;
/** Of the beacons' extent. */
const FLAT_SHARE = 0.02;
const COMMON_OUTLIERS = 0.01;
/** A beacon is misplaced when this share of at least so many sightings are outliers. */
const MISPLACED = { share: 0.6, sightings: 10 };

/** Gathers what the checks need as the frames are solved, in memory that does not grow with them. */
export class ResectionJudge {
  private fits: Fit[] = [];
  private stride = 1;
  private readonly counts = { poses: 0, sure: 0, noisy: 0 };
  private readonly unconfirmed: number[] = [];
  private readonly barelyChecked: { frame: number; flags: Solved['flags'] }[] = [];
  private readonly seen: Int32Array;
  private readonly kept: Int32Array;

  constructor(private readonly survey: Survey) {
    [this.seen, this.kept] = [0, 1].map(() => new Int32Array(survey.beacons.length));
  }

  add(frame: number, { fit, flags, barelyChecked }: Solved): void {
    const { survey, counts } = this;
    counts.poses++;
    if (flags.includes('noisy')) counts.noisy++;
    if (!isConfirmed(flags)) return void this.unconfirmed.push(frame);
    for (let row = survey.frameStarts[frame]; row < survey.frameStarts[frame + 1]; row++)
      this.seen[survey.beacon[row]]++;
    for (const row of fit.kept) this.kept[survey.beacon[row]]++;
    if (barelyChecked) this.barelyChecked.push({ frame, flags });
    if (counts.sure++ % this.stride === 0 && this.fits.push(fit) === 2 * CHECKED_FRAMES) {
      this.fits = this.fits.filter((_, i) => i % 2 === 0);
      this.stride *= 2;
    }
  }

  private get outlierShare(): number {
    const [kept, seen] = [this.kept, this.seen].map((counts) => counts.reduce((sum, count) => sum + count, 0));
    return 1 - kept / seen;
  }

  /** Once all frames are in: where outliers are common, a bare check is not enough, and its pose gets the flag too. */
  flagBareChecks(): void {
    for (const { frame, flags } of this.outlierShare > COMMON_OUTLIERS ? this.barelyChecked : []) {
      flags.unshift('unchecked');
      this.unconfirmed.push(frame);
    }
  }

  /** The reasons, and the factors on the formal uncertainty of position and of orientation. */
  conclude(refused: readonly RefusedFrame[], noise: number, given: boolean): { checks: Check[]; widening: number[] } {
    const { survey } = this;
    const fits = evenlyChosen(this.fits, CHECKED_FRAMES);
    const found = given && fits.length > 0 ? median(fits.map((fit) => fit.noise)) : noise;
    const checks = [
      fits.length > 0 && checkImageNoise(survey, found, given ? 2 * noise : undefined),
      ...this.checkCounts(refused),
      isFlat(survey) &&
        leftOut(
          'a mirrored image or axis, which flat beacons may not show: check that the rig comes out on the right side of them',
        ),
      leftOut(
        "errors that the sightings cannot show, such as the beacons' scale, or a focal length when all are at one range",
      ),
    ];
    if (fits.length === 0 || found <= LEAST_NOISE * survey.focalLength) return { checks, widening: [1, 1] };
    const { rows, frames, observations } = observe(survey, fits);
    const moves = (): number[][] => [
      fits.map((fit, i) => distance(vectorOf(frames[i].values), vectorOf(fit.frame.values)) / fit.positionSpread),
      fits.map((fit, i) => turnBetweenFrames(frames[i], fit.frame) / fit.turnSpread),
    ];
    const spare = fits.reduce((sum, fit) => sum + 2 * fit.kept.length - fit.frame.size, 0);
    const sampleNoise = Math.sqrt(fits.reduce((sum, fit) => sum + fit.cost, 0) / spare);
    const trial = tryFreeCameras(survey, rows, { observations: [observations], frames }, sampleNoise, moves);
    const ratios = trial?.measured.map((lengths) => (Math.sqrt(trial.credit) * rms(lengths)) / noise) ?? [0, 0];
    const effect = `the poses move by ${rounded(Math.max(...ratios))} times what the noise explains`;
    checks.push(checkStructure(survey, rows, observations), trial?.significant && checkCameras(survey, trial, effect));
    return { checks, widening: ratios.map((ratio) => Math.hypot(1, ratio)) };
  }

  private checkCounts(refused: readonly RefusedFrame[]): Check[] {
    const { survey, counts, unconfirmed, seen, kept } = this;
    const unfit = refused.filter(({ reason }) => reason === 'no-fit').length;
    const badShare = (unfit + counts.noisy) / (unfit + counts.poses);
    const misplaced = survey.beacons.filter(
      (_, i) => seen[i] >= MISPLACED.sightings && 1 - kept[i] / seen[i] > MISPLACED.share,
    );
    return [
      checkOutliers(this.outlierShare),
      badShare > SUSPECT_FRAME_SHARE &&
        doubtful(
          'outliers',
          `${percent(badShare)} of the frames fit badly or not at all. Check the beacon names, and whether the images are blurred.`,
        ),
      misplaced.length > 0 &&
        doubtful(
          'pattern',
          `most sightings of beacon ${listNames(misplaced.map(({ name }) => name))} are outliers. Check the name and the position.`,
        ),
      unconfirmed.length > 0 &&
        doubtful(
          'redundancy',
          `${unconfirmed.length} of ${counts.poses} poses have too little redundancy to rule out another pose or a wrong sighting, and are flagged ambiguous or unchecked (frame ${listNames(unconfirmed.sort((a, b) => a - b).map((frame) => survey.frameNames[frame]))}). Leave those out, or bring more beacons into view.`,
        ),
    ];
  }
}

function isFlat({ points }: Survey): boolean {
  const [length, , thickness] = principalAxes(points as Vector[]).spreads;
  return thickness < FLAT_SHARE * length;
}

export const isConfirmed = (flags: Solved['flags']): boolean =>
  !flags.includes('ambiguous') && !flags.includes('unchecked');

/** The fits' inliers, seen from copies of their poses. */
function observe(survey: Survey, fits: Fit[]): { rows: Int32Array; frames: PoseBlock[]; observations: Observations } {
  const model = new Collinearity(survey);
  const frames = fits.map(({ frame }) => new PoseBlock(frame.pose, frame.extras));
  const rows = Int32Array.from(fits.flatMap(({ kept }) => kept));
  const blocks = fits.flatMap(({ kept }, i) => kept.map(() => [frames[i]]));
  const observations: Observations = {
    count: rows.length,
    size: 2,
    blocksOf: (index) => blocks[index],
    evaluate: (index, residual, jacobian) => model.evaluate(rows[index], blocks[index][0], residual, jacobian),
  };
  return { rows, frames, observations };
}
