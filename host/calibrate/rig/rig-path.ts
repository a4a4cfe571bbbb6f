import { compose, makePose, type Pose, positionOf, rotationOf, type TimedPose } from '../../math/pose.js';
import { rms } from '../../math/statistics.js';
import { scale, type Vector } from '../../math/vector.js';
import { fitPoints } from '../../solve/fit-points.js';
import type { SceneModel } from '../lighthouse/scene-model.js';

/** `worldFromRig` in one moment. */
export interface PathPose extends TimedPose {
  /** The RMS time from `t` to its sweeps. A straight line through them is the mean of the path at t - blur and t + blur. */
  blur: number;
  stations: number;
}

/** The adjustment's poses, in the frame and size of a rig whose diodes `sensors` are at `positions`. */
export function rigPath(model: SceneModel, sensors: number[], positions: Vector[]): PathPose[] {
  const solved = sensors.map((sensor) => model.diodes[sensor].values as Vector);
  const modelFromRig = fitPoints(positions, solved, { freeScale: true });
  const resized = (pose: Pose): Pose => makePose(scale(positionOf(pose), 1 / modelFromRig.scale), rotationOf(pose));
  return model.frames.map(({ moment: { time, sweeps }, block }) => ({
    t: time,
    pose: resized(compose(block.pose, modelFromRig.pose)),
    blur: rms(sweeps.map(({ hits }) => hits[0].time - time)),
    stations: new Set(sweeps.map(({ station }) => station)).size,
  }));
}
