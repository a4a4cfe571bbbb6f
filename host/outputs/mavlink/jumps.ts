import type { PoseReport } from '../../board/live/reporter.js';
import { positionOf, rotationOf } from '../../math/pose.js';
import { angleBetween } from '../../math/quaternion.js';
import { DEGREE } from '../../math/units.js';
import { distance, norm } from '../../math/vector.js';
import { angularOf, linearOf } from '../../model/reported-pose.js';
import type { TrackedPose } from '../../model/tracking.js';

/** A smaller step passes an autopilot's own gate. In metres and radians. */
const LEAST_JUMP = { linear: 0.05, angular: 10 * DEGREE };
/** Taken for a board that states no velocity, in m/s and rad/s. */
const FASTEST = { linear: 5, angular: 20 };
/** Over a longer gap the motion is unknown, and a pose that comes back far away has jumped. */
const LONGEST_BRIDGE = 0.1;
const SIGMAS = 3;

function speedOf({ velocity }: TrackedPose, kind: 'linear' | 'angular'): number {
  return velocity ? norm(kind === 'linear' ? linearOf(velocity) : angularOf(velocity)) : FASTEST[kind];
}

/** Whether a step is more than the speed and the stated errors at its two ends explain. */
function hasJumped(before: PoseReport | undefined, after: PoseReport, kind: 'linear' | 'angular'): boolean {
  if (!before) return false;
  const [a, b] = [before.pose, after.pose];
  const [step, noise] =
    kind === 'linear'
      ? [distance(positionOf(a.pose), positionOf(b.pose)), Math.hypot(a.sigma ?? 0, b.sigma ?? 0)]
      : [angleBetween(rotationOf(a.pose), rotationOf(b.pose)), Math.hypot(a.sigmaRotation ?? 0, b.sigmaRotation ?? 0)];
  const travel = Math.max(speedOf(a, kind), speedOf(b, kind)) * Math.min(Math.abs(b.t - a.t), LONGEST_BRIDGE);
  return step > travel + Math.max(LEAST_JUMP[kind], SIGMAS * noise);
}

/** Counts the breaks in a stream of poses, so that an autopilot resets its estimate and does not take them for motion. */
export class JumpCounter {
  private count = 0;
  private last?: PoseReport;
  /** An ambiguous pose's orientation is never sent, so it cannot jump. */
  private lastOriented?: PoseReport;

  /** The count, with this pose. */
  add(report: PoseReport): number {
    const { last } = this;
    const oriented = !report.pose.flags.includes('ambiguous');
    const anew = last && (last.restarts !== report.restarts || last.world.kind !== report.world.kind);
    if (anew || hasJumped(last, report, 'linear') || (oriented && hasJumped(this.lastOriented, report, 'angular')))
      this.count++;
    this.last = report;
    if (oriented) this.lastOriented = report;
    return this.count;
  }
}
