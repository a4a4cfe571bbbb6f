// The poses of `resect`: a poses file with `frame` for `t`, and further columns.
import { omegaAlphaKappaFromMatrix } from '../math/euler.js';
import { type Pose, rotationOf } from '../math/pose.js';
import { toMatrix } from '../math/quaternion.js';
import type { ResectedPose } from '../solve/resection/resect.js';
import { csvText, fixed } from './io/csv-writer.js';
import { POSE_NAMES } from './pose-columns.js';

const MOTION = ['vx', 'vy', 'vz', 'wx', 'wy', 'wz'];
const DECIMALS = 9;

type Motion = Pick<ResectedPose, 't' | 'velocity' | 'angularVelocity'>;

const exact = (values: ArrayLike<number>): string[] => Array.from(values, (value) => fixed(value, DECIMALS));
const rounded = (value: number): number => Number(value.toPrecision(6));

function motionCells({ t = 0, velocity, angularVelocity }: Motion): string[] {
  const rates = velocity && angularVelocity ? exact([...velocity, ...angularVelocity]) : MOTION.map(() => '');
  return [...exact([t]), ...rates];
}

/** `euler` adds Azuma and Ward's three angles. */
export function resectionText(poses: readonly ResectedPose[], { euler = false } = {}): string {
  const timed = poses.some(({ t }) => t !== undefined);
  const quality = ['rms', 'hits', 'flags', 'condition', 'sigma', 'sigma_rotation', 'rejected'];
  const extra = [...(timed ? ['t', ...MOTION] : []), ...(euler ? ['omega', 'alpha', 'kappa'] : [])];
  const rows = poses.map((one) => [
    one.frame,
    ...exact(one.pose),
    rounded(one.rms),
    one.hits,
    one.flags.join('+'),
    ...[one.condition, one.sigma, one.sigmaRotation].map(rounded),
    one.rejected,
    ...(timed ? motionCells(one) : []),
    ...(euler ? exact(omegaAlphaKappaFromMatrix(toMatrix(rotationOf(one.pose)))) : []),
  ]);
  return csvText(['frame', ...POSE_NAMES, ...quality, ...extra], rows);
}

export function truthText(poses: readonly (Motion & { frame: string; pose: Pose })[]): string {
  const rows = poses.map((one) => [one.frame, ...exact(one.pose), ...motionCells(one)]);
  return csvText(['frame', ...POSE_NAMES, 't', ...MOTION], rows);
}
