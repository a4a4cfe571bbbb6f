// A pose as ROS 2 messages, in the axes of REP 103 and the frames of REP 105.
import type { PoseReport } from '../../board/live/reporter.js';
import { InputError } from '../../errors.js';
import type { Vector } from '../../math/vector.js';
import { odometryOf } from '../axes.js';

/** The parent and the child. A named board's child is `NAME/child`. */
export type RosFrames = [world: string, body: string];

export type RosType = 'nav_msgs/Odometry' | 'tf2_msgs/TFMessage';

export interface RosMessage {
  topic: string;
  type: RosType;
  content: object;
}

/** `map`, since the pose does not drift but may jump. */
const DEFAULT_FRAMES: RosFrames = ['map', 'base_link'];
/** Odometry has no mark for what is unknown, and JSON no NaN. With this variance a filter gives a value no weight. */
export const UNKNOWN_VARIANCE = 1e6;

export function checkFrames(frames: readonly string[] = DEFAULT_FRAMES): void {
  if (frames.length !== 2 || frames[0] === frames[1] || !frames.every((frame) => /^\w[\w/]*$/.test(frame)))
    throw new InputError(`${frames} are not two ROS frames. Give the world's and the body's, as in ${DEFAULT_FRAMES}.`);
}

export const topicsOf = (board?: string): Omit<RosMessage, 'content'>[] => [
  { topic: board === undefined ? '/pharos/odom' : `/pharos/${board}/odom`, type: 'nav_msgs/Odometry' },
  { topic: '/tf', type: 'tf2_msgs/TFMessage' },
];

const xyz = ([x, y, z]: Vector = [0, 0, 0]) => ({ x, y, z });

function covariance(linear = UNKNOWN_VARIANCE, angular = UNKNOWN_VARIANCE): number[] {
  const matrix = Array<number>(36).fill(0);
  for (let axis = 0; axis < 6; axis++) matrix[axis * 7] = axis < 3 ? linear : angular;
  return matrix;
}

export function stampOf(seconds: number): { sec: number; nanosec: number } {
  const microseconds = Math.round(seconds * 1e6);
  const sec = Math.floor(microseconds / 1e6);
  return { sec, nanosec: (microseconds - sec * 1e6) * 1000 };
}

/** A transform cannot say that its rotation is unknown, so an ambiguous pose gives none. */
export function rosMessages(report: Omit<PoseReport, 'restarts'>, [world, body] = DEFAULT_FRAMES): RosMessage[] {
  const { board } = report.pose;
  const { pose, oriented, linear, angular, variances } = odometryOf(report.pose, report.world.kind);
  const [position, orientation] = [
    xyz([pose[0], pose[1], pose[2]]),
    { x: pose[4], y: pose[5], z: pose[6], w: pose[3] },
  ];
  const frames = {
    header: { stamp: stampOf(report.time), frame_id: world },
    child_frame_id: board === undefined ? body : `${board}/${body}`,
  };
  const odometry = {
    ...frames,
    pose: { pose: { position, orientation }, covariance: covariance(variances.position, variances.orientation) },
    twist: {
      twist: { linear: xyz(linear), angular: xyz(angular) },
      covariance: covariance(variances.linear, variances.angular),
    },
  };
  const tf = { transforms: [{ ...frames, transform: { translation: position, rotation: orientation } }] };
  const [odometryTopic, tfTopic] = topicsOf(board);
  return [{ ...odometryTopic, content: odometry }, ...(oriented ? [{ ...tfTopic, content: tf }] : [])];
}
