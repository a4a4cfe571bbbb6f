import { interpolatePose, type Pose, type TimedPose } from '../../math/pose.js';
import { longestUsualStep, timeOrder } from './samples.js';

/** However sparse a stream, poses up to this many seconds apart are near enough to interpolate. */
const SAFE_STEP = 0.05;

/** A stream of poses, to be read at any instant. Its samples may come in any order, with NaN in dropouts. */
export class PoseTrack {
  readonly t: number[];
  readonly poses: Pose[];
  readonly longestUsualStep: number;

  constructor(samples: readonly TimedPose[]) {
    const times = samples.map(({ t }) => t);
    const order = timeOrder(times, (i) => samples[i].pose.every(Number.isFinite));
    this.t = order.map((i) => times[i]);
    this.poses = order.map((i) => samples[i].pose);
    this.longestUsualStep = longestUsualStep(this.t);
  }

  /** Nothing outside the stream, or in a dropout. */
  at(time: number): Pose | undefined {
    const { t, poses } = this;
    let [before, after] = [0, t.length - 1];
    if (!(time >= t[before] && time <= t[after])) return undefined;
    while (after - before > 1) {
      const middle = (before + after) >> 1;
      if (t[middle] <= time) before = middle;
      else after = middle;
    }
    if (time === t[before]) return poses[before];
    if (time === t[after]) return poses[after];
    const step = t[after] - t[before];
    if (step > Math.max(this.longestUsualStep, SAFE_STEP)) return undefined;
    return interpolatePose(poses[before], poses[after], (time - t[before]) / step);
  }
}
