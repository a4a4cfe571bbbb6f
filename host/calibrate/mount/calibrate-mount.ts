import { InputError, NoAnswerError } from '../../errors.js';
import { compose, invert, makePose, type Pose, positionOf, rotationOf } from '../../math/pose.js';
import { normalized } from '../../math/quaternion.js';
import { scatter } from '../../math/vector.js';
import type { Mount, MountCalibration, MountOptions, PosePair } from '../../model/mount.js';
import { alternate, mountFromGuess } from './alternation.js';
import { judgeMount } from './checks.js';
import { LEAST_JUDGED_PAIRS, NoiseJudge } from './noise.js';
import { refineMount, rmsNoise } from './refine.js';
import { MountResiduals, mountRms, residualSizes } from './residuals.js';
import { checkedStart, undeterminedAxis } from './start.js';

export const LEAST_PAIRS = 3;
/** The history keeps the first rounds, and ever fewer of the later ones. */
const HISTORY_GROWTH = 1.1;

function unitPose(pose: Pose, what: string): Pose {
  const result = makePose(positionOf(pose), normalized(rotationOf(pose)));
  if (result.every(Number.isFinite)) return result;
  throw new InputError(`${what} is not a pose. Give seven finite numbers, x,y,z,qw,qx,qy,qz, with a unit quaternion.`);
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

/** Section 5.4 of the paper: the scatter of S_i = R_i^-1 M T_i^-1. */
function tightnessOf(pairs: readonly PosePair[], { worldFromSensor }: Mount): number {
  const places = pairs.map(({ worldFromHead, sourceFromSensor }) =>
    positionOf(compose(compose(invert(worldFromHead), worldFromSensor), invert(sourceFromSensor))),
  );
  return scatter(places);
}

/**
 * Solves R S T = M for the mount S and the sensor's place M. Lengths come out in the unit that they went in.
 * Throws NoAnswerError, naming the mistake or the missing motion, when the verdict is failed.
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
  const undetermined = undeterminedAxis(judge, closedForm, method);
  const start = guess ? mountFromGuess(pairs, unitPose(guess, 'the guess')) : closedForm;
  const rounds =
    method === 'alternation' ? alternate(pairs, start.headFromSource) : refineMount(judge, start, undetermined);
  const { mount, history } = follow(start, rounds);
  const { outliers, inliers, noise } = judge.judge(mount);
  const fit = {
    ...mount,
    ...mountRms(pairs, mount),
    method,
    timeOffset: 0,
    ...(undetermined && { undetermined }),
    inliers: mountRms(inliers, mount),
    tightness: tightnessOf(inliers, mount),
    outliers,
    pairs,
    residuals: residualSizes(pairs, mount),
    history,
  };
  const residuals = new MountResiduals(inliers, mount);
  residuals.noise = rmsNoise(inliers, pairs.length < LEAST_JUDGED_PAIRS ? closedForm : mount, judge.least);
  residuals.undetermined = undetermined;
  return judgeMount(fit, residuals, noise.translation / judge.judge(closedForm).noise.translation);
}
