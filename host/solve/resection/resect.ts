// Space resection: the pose of a rig of cameras in each frame, from sightings of known beacons.
import { InputError } from '../../errors.js';
import type { Pose } from '../../math/pose.js';
import type { Vector } from '../../math/vector.js';
import { PoseBlock } from '../least-squares/blocks.js';
import { conclude, doubtsOf, type Judged } from '../verdict/verdict.js';
import type { Camera } from './camera.js';
import { EXPECTED_NOISE, pointsToMistake } from './checks.js';
import { MOVING_SIZE } from './collinearity.js';
import { mistakeFinder } from './mistakes.js';
import { estimateNoise } from './noise.js';
import { noPoseError, type RefusedFrame } from './refusals.js';
import { type ResectionFlag, Resector, type Solved, strict } from './resector.js';
import { type Beacon, type Sightings, Survey } from './survey.js';
import { isConfirmed, ResectionJudge } from './verdict.js';

export const FRAMES_PER_PROGRESS = 5000;

export interface ResectOptions {
  /** The standard deviation of u and of v. Left out, it is estimated from the sightings. */
  noise?: number;
  /** Solves every frame from nothing, and not from the last pose. */
  cold?: boolean;
  /** The pose just before the first frame. */
  start?: Pose;
  onProgress?(text: string): void;
}

export interface ResectedPose {
  frame: string;
  /** World from rig. */
  pose: Pose;
  /** Of the kept sightings' image errors. */
  rms: number;
  /** Sightings kept, and rejected as outliers. */
  hits: number;
  rejected: number;
  flags: ResectionFlag[];
  /** Of the Jacobian, with shifts measured in the beacons' range. */
  condition: number;
  /** The expected distance from the true position, and angle from the true orientation (root mean square). */
  sigma: number;
  sigmaRotation: number;
  /** The instant of the pose, which is the mean of the sightings' times. */
  t?: number;
  /** In the world's axes, when the sightings' times differ. */
  velocity?: Vector;
  angularVelocity?: Vector;
}

export interface Resection extends Partial<Judged> {
  poses: ResectedPose[];
  refused: RefusedFrame[];
  noise: number;
  warnings: string[];
}

/** Throws NoAnswerError, with the reasons, when no frame has a pose or a usual mistake explains the input. */
export function resect(
  sightings: Sightings,
  cameras: readonly Camera[],
  beacons: readonly Beacon[],
  options: ResectOptions = {},
): Resection {
  const survey = new Survey(sightings, cameras, beacons);
  const given = options.noise;
  if (given !== undefined && !(given > 0))
    throw new InputError('the noise must be above 0. Leave it out to have it estimated.');
  const estimate = given === undefined ? estimateNoise(survey) : { usual: given, cautious: given, measured: true };
  const noise = estimate.usual;
  const lookForMistakes = mistakeFinder(survey, EXPECTED_NOISE);
  // A mistake makes every frame slow, so it is looked for first where the estimate already points to one.
  if (!estimate.measured || noise > EXPECTED_NOISE * survey.focalLength) lookForMistakes();
  const [resector, judge] = [new Resector(survey, strict(estimate.cautious)), new ResectionJudge(survey)];
  const poses: ResectedPose[] = [];
  const refused: RefusedFrame[] = [];
  let last = options.start && new PoseBlock(options.start);
  for (let frame = 0; frame < survey.frameCount; frame++) {
    if (frame % FRAMES_PER_PROGRESS === 0) options.onProgress?.(`frame ${frame} of ${survey.frameCount}`);
    const outcome = resector.solve(survey.rowsOf(frame), last);
    if (typeof outcome === 'string') refused.push({ frame: survey.frameNames[frame], reason: outcome });
    else {
      poses.push(describe(survey, frame, outcome, noise));
      judge.add(frame, outcome);
    }
    // A pose that nothing confirms may continue a chain, but never begins one.
    if (typeof outcome === 'string' || options.cold) last = undefined;
    else if (isConfirmed(outcome.flags) || (last && resector.continues(outcome.fit, last))) last = outcome.fit.frame;
  }
  judge.flagBareChecks();
  const { checks, widening } = judge.conclude(refused, noise, given !== undefined);
  if (poses.length === 0 || checks.some(pointsToMistake)) lookForMistakes();
  if (poses.length === 0) throw noPoseError(refused);
  for (const pose of poses) {
    pose.sigma *= widening[0];
    pose.sigmaRotation *= widening[1];
  }
  const judged = conclude(checks);
  return { poses, refused, noise, ...judged, warnings: [...survey.warnings, ...doubtsOf(judged)] };
}

function describe(survey: Survey, frame: number, { fit, flags }: Solved, usualNoise: number): ResectedPose {
  const noise = Math.max(usualNoise, fit.noise);
  const described: ResectedPose = {
    frame: survey.frameNames[frame],
    pose: fit.frame.pose,
    rms: Math.sqrt(fit.cost / fit.kept.length),
    hits: fit.kept.length,
    rejected: fit.errors.length - fit.kept.length,
    flags,
    condition: fit.condition,
    sigma: fit.positionSpread * noise,
    sigmaRotation: fit.turnSpread * noise,
  };
  if (survey.frameTimes) described.t = survey.frameTimes[frame];
  if (fit.frame.size === MOVING_SIZE) {
    described.velocity = fit.frame.extras.slice(0, 3) as Vector;
    described.angularVelocity = fit.frame.extras.slice(3) as Vector;
  }
  return described;
}
