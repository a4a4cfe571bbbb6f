import { InputError, NoAnswerError } from '../../errors.js';
import { compose, invert, makePose, type Pose, positionOf, rotationOf } from '../../math/pose.js';
import { normalized } from '../../math/quaternion.js';
import { DEGREE } from '../../math/units.js';
import { scatter, type Vector } from '../../math/vector.js';
import type { Mount, MountCalibration, MountOptions, PosePair } from '../../model/mount.js';
import { Uncertainty } from '../../solve/least-squares/uncertainty.js';
import { alternate, mountFromGuess } from './alternation.js';
import { closedFormMount } from './closed-form.js';
import { doubtsAbout } from './doubts.js';
import { checkMotion } from './motion.js';
import { LEAST_JUDGED_PAIRS, NoiseJudge } from './noise.js';
import { withSensorInverted } from './pairs.js';
import { refineMount, rmsNoise } from './refine.js';
import { MountResiduals, mountRms, type Noise, residualSizes } from './residuals.js';

export const LEAST_PAIRS = 3;
/** A standard deviation about one axis that no tracker has. */
const LARGEST_ROTATION_NOISE = 8 * DEGREE;
/** The sensor's poses are the wrong way round when their inverses fit this many times better. */
const INVERSE_ADVANTAGE = 2;
/** The history keeps the first rounds, and ever fewer of the later ones. */
const HISTORY_GROWTH = 1.1;

function unitPose(pose: Pose, what: string): Pose {
  const result = makePose(positionOf(pose), normalized(rotationOf(pose)));
  if (result.every(Number.isFinite)) return result;
  throw new InputError(`${what} is not a pose. Give seven finite numbers, x,y,z,qw,qx,qy,qz, with a unit quaternion.`);
}

/** The closed form, once it is clear that the pairs have an answer. */
function checkedStart(judge: NoiseJudge): Mount {
  const { mount, misfit } = closedFormMount(judge);
  const inverse = closedFormMount(new NoiseJudge(withSensorInverted(judge.distinct)));
  if (judge.pairs.length >= LEAST_JUDGED_PAIRS && inverse.misfit * INVERSE_ADVANTAGE < misfit) {
    throw new NoAnswerError(
      "the poses fit no rigid mount, but they do with the sensor's poses inverted. Add or remove --invert-sensor.",
    );
  }
  const { noise, inliers } = judge.judge(mount);
  if (noise.rotation > LARGEST_ROTATION_NOISE) {
    throw new NoAnswerError(
      'the poses fit no rigid mount. Check that they are of one motion, that the sensor stood still in the world, and that both frames are right-handed.',
    );
  }
  checkMotion(inliers, noise);
  return mount;
}

function follow(start: Mount, rounds: Iterable<Mount>): { mount: Mount; history: MountCalibration['history'] } {
  const history: MountCalibration['history'] = [];
  let [mount, round, nextKept] = [start, 0, 0];
  for (const next of rounds) {
    if (round >= nextKept) {
      history.push({ round, headFromSource: mount.headFromSource });
      nextKept = round * HISTORY_GROWTH;
    }
    mount = next;
    round++;
  }
  return { mount, history: [...history, { round, headFromSource: mount.headFromSource }] };
}

function sigmaOf(inliers: readonly PosePair[], mount: Mount, noise: Noise): MountCalibration['sigma'] {
  const residuals = new MountResiduals(inliers, mount);
  residuals.noise = noise;
  const sigmas = new Uncertainty({ observations: [residuals] }).sigmas(residuals.headFromSource);
  return { position: sigmas.slice(0, 3) as Vector, rotation: sigmas.slice(3) as Vector };
}

/** Section 5.4 of the paper: the scatter of S_i = R_i^-1 M T_i^-1. */
function tightnessOf(pairs: readonly PosePair[], { worldFromSensor }: Mount): number {
  const places = pairs.map(({ worldFromHead, sourceFromSensor }) =>
    positionOf(compose(compose(invert(worldFromHead), worldFromSensor), invert(sourceFromSensor))),
  );
  return scatter(places);
}

/**
 * Solves R S T = M for the mount S and the sensor's place M. Lengths come out in the unit that they went in.
 * Throws NoAnswerError, naming the missing motion, when the pairs do not determine S.
 */
export function calibrateMount(given: readonly PosePair[], options: MountOptions = {}): MountCalibration {
  const { method = 'least-squares', guess } = options;
  if (guess && method !== 'alternation')
    throw new InputError('least squares needs no guess. Leave it out, or choose the method alternation.');
  const pairs = given.map((pair, i) => ({
    ...pair,
    worldFromHead: unitPose(pair.worldFromHead, `worldFromHead of pair ${i}`),
    sourceFromSensor: unitPose(pair.sourceFromSensor, `sourceFromSensor of pair ${i}`),
  }));
  if (pairs.length < LEAST_PAIRS) {
    throw new NoAnswerError(
      `the mount is not observable from ${pairs.length} pairs. Give at least ${LEAST_PAIRS}, with rotation about two different axes between them.`,
    );
  }
  const judge = new NoiseJudge(pairs);
  const closedForm = checkedStart(judge);
  const start = guess ? mountFromGuess(pairs, unitPose(guess, 'the guess')) : closedForm;
  const rounds = method === 'alternation' ? alternate(pairs, start.headFromSource) : refineMount(judge, start);
  const { mount, history } = follow(start, rounds);
  const { outliers, inliers, noise } = judge.judge(mount);
  const result = {
    ...mount,
    ...mountRms(pairs, mount),
    method,
    timeOffset: 0,
    sigma: sigmaOf(
      inliers,
      mount,
      rmsNoise(inliers, pairs.length < LEAST_JUDGED_PAIRS ? closedForm : mount, judge.least),
    ),
    inliers: mountRms(inliers, mount),
    tightness: tightnessOf(inliers, mount),
    outliers,
    pairs,
    residuals: residualSizes(pairs, mount),
    history,
  };
  return { ...result, warnings: doubtsAbout(result, noise.translation / judge.judge(closedForm).noise.translation) };
}
