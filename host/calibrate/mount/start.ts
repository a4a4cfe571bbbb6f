// Whether the pairs have an answer at all, judged on the closed form before any refinement.
import { positionOf, rotationOf } from '../../math/pose.js';
import type { Vector } from '../../math/vector.js';
import type { Mount, MountCalibration, PosePair } from '../../model/mount.js';
import { principalAxes } from '../../solve/principal-axes.js';
import { FailedVerdictError, failed } from '../../solve/verdict/verdict.js';
import { closedFormMount, halfTurned } from './closed-form.js';
import { findMistake } from './mistakes.js';
import { axisName, motionOf, turnSpreads } from './motion.js';
import { EXPECTED, HOPELESS, LEAST_JUDGED_PAIRS, type NoiseJudge } from './noise.js';
import { mountRms } from './residuals.js';

/** Another turn of S is ruled out when it leaves this many times the residual. */
const CLEARLY_WORSE = 6;

/** For a head that did not turn: the mount's rotation, if its shifts tell that. */
function rotationAlone(pairs: readonly PosePair[], mount: Mount): string {
  const path = pairs.map((pair) => positionOf(pair.sourceFromSensor));
  const width = principalAxes(path).spreads[1];
  if (!(width > CLEARLY_WORSE * mountRms(pairs, mount).rmsTranslation)) return '';
  const quaternion = rotationOf(mount.headFromSource).map((part) => part.toFixed(3));
  return ` That tells the mount's rotation (qw,qx,qy,qz is about ${quaternion}), but not its position.`;
}

/** Throws unless the motion determines S, or all of S but its position along one axis, which is then returned. */
export function undeterminedAxis(
  judge: NoiseJudge,
  mount: Mount,
  method: MountCalibration['method'],
): Vector | undefined {
  const { noise, inliers } = judge.judge(mount);
  const motion = motionOf(inliers, noise);
  if (motion.kind === 'general') return undefined;
  const fail = (text: string): never => {
    throw new FailedVerdictError([failed('motion', `the mount is not observable: ${text}`)]);
  };
  const remedy = 'Rotate the head about two different axes, by 20 degrees or more.';
  if (motion.kind === 'still') return fail(`the poses are identical, with no rotation or translation. ${remedy}`);
  if (motion.kind !== 'one-axis')
    return fail(`the motion is translation only, with no rotation.${rotationAlone(inliers, mount)} ${remedy}`);
  const turned = mountRms(inliers, halfTurned(inliers, mount)).rmsTranslation;
  const shifts = inliers.length >= LEAST_JUDGED_PAIRS && turned > CLEARLY_WORSE * Math.sqrt(3) * noise.translation;
  if (shifts && method === 'least-squares') return motion.axis;
  return fail(
    `all rotation is about one axis, the head's ${axisName(motion.axis)}. Add rotation about a second axis, by 20 degrees or more.` +
      (shifts ? ' Least squares can also give all but the position along that axis.' : ''),
  );
}

/** The closed form, once no usual mistake explains the pairs better, and they are of one rigid mount at all. */
export function checkedStart(judge: NoiseJudge): Mount {
  const mistake = findMistake(judge);
  if (mistake) throw new FailedVerdictError([mistake]);
  const mount = closedFormMount(judge);
  const { noise, inliers } = judge.judge(mount);
  const swing = turnSpreads(inliers.map((pair) => pair.worldFromHead))[2].spread;
  // A misfit as large as the motion would otherwise be taken for a lack of motion.
  const swamped = Math.sqrt(3) * noise.rotation > EXPECTED.rotation && motionOf(inliers, noise).kind !== 'general';
  if (Math.sqrt(3) * noise.rotation > HOPELESS.rotation || (swamped && swing > EXPECTED.rotation)) {
    throw new FailedVerdictError([
      failed(
        'residual',
        'the poses fit no rigid mount, even with a stream inverted or mirrored, its quaternions reordered or its rows shifted. Check that they are of one motion, and that the sensor lay still in the world.',
      ),
    ]);
  }
  return mount;
}
