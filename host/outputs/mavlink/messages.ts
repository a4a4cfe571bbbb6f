// ODOMETRY as both PX4 and ArduPilot take it. docs/methods/outputs.md gives the reason for each choice.
import { common, minimal } from 'node-mavlink';
import type { PoseReport } from '../../board/live/reporter.js';
import type { Vector } from '../../math/vector.js';
import type { TrackedPose } from '../../model/tracking.js';
import { odometryOf } from '../axes.js';

const UNKNOWN = Number.NaN;
/** ArduPilot counts a NaN here as an internal error, which forbids arming. */
const UNKNOWN_ANGLE_VARIANCE = Math.PI ** 2;
/** In the 21 numbers of a covariance's upper triangle. */
const DIAGONAL = [0, 6, 11, 15, 18, 20];
const QUALITY = { unknown: 0, worst: 1, doubtful: 50, best: 100 };
const PROTOCOL_VERSION = 3;

/** From ahead, left and up to forward, right and down. */
const frd = ([x, y, z]: Vector = [UNKNOWN, UNKNOWN, UNKNOWN]): Vector => [x, -y, -z];

function covariance(linear = UNKNOWN, angular = UNKNOWN): number[] {
  const triangle = Array<number>(21).fill(0);
  for (const [axis, at] of DIAGONAL.entries()) triangle[at] = axis < 3 ? linear : angular;
  return triangle;
}

function qualityOf({ sigma, flags }: TrackedPose): number {
  if (sigma === undefined) return QUALITY.unknown;
  if (flags.includes('rough') || flags.includes('conflict')) return QUALITY.worst;
  return flags.length > 0 ? QUALITY.doubtful : QUALITY.best;
}

/** Fills in `message`. The library is slow to construct one, so a stream should pass the same one each time. */
export function odometryMessage(report: PoseReport, resets: number, message = new common.Odometry()): common.Odometry {
  const { pose, oriented, linear, angular, variances } = odometryOf(report.pose, report.world.kind);
  message.timeUsec = BigInt(Math.round(report.time * 1e6));
  message.frameId = common.MavFrame.LOCAL_FRD;
  message.childFrameId = common.MavFrame.BODY_FRD;
  [message.x, message.y, message.z] = frd([pose[0], pose[1], pose[2]]);
  message.q = oriented ? [pose[3], ...frd([pose[4], pose[5], pose[6]])] : Array(4).fill(UNKNOWN);
  [message.vx, message.vy, message.vz] = frd(linear);
  [message.rollspeed, message.pitchspeed, message.yawspeed] = frd(angular);
  message.poseCovariance = covariance(variances.position, oriented ? variances.orientation : UNKNOWN_ANGLE_VARIANCE);
  message.velocityCovariance = covariance(variances.linear, variances.angular);
  message.resetCounter = resets % 256;
  // PX4's estimator does not hear the type MOCAP.
  message.estimatorType = common.MavEstimatorType.VISION;
  message.quality = qualityOf(report.pose);
  return message;
}

export function heartbeatMessage(tracking: boolean): minimal.Heartbeat {
  return Object.assign(new minimal.Heartbeat(), {
    type: minimal.MavType.ONBOARD_CONTROLLER,
    autopilot: minimal.MavAutopilot.INVALID,
    systemStatus: tracking ? minimal.MavState.ACTIVE : minimal.MavState.STANDBY,
    mavlinkVersion: PROTOCOL_VERSION,
  });
}
