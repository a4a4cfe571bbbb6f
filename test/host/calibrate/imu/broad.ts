// The BROAD recordings with a yaw and a lag put in, scored against the orientations of their motion capture.
import { calibrateImu } from '../../../../host/calibrate/imu/calibrate-imu.js';
import { PoseTrack } from '../../../../host/calibrate/timing/pose-track.js';
import { readImu } from '../../../../host/formats/imu.js';
import { readPoseStream } from '../../../../host/formats/pose-stream.js';
import { positionOf, rotationOf } from '../../../../host/math/pose.js';
import {
  angleBetween,
  conjugate,
  fromRotationVector,
  multiply,
  rotate,
  toRotationVector,
} from '../../../../host/math/quaternion.js';
import { DEGREE } from '../../../../host/math/units.js';
import { centroid, norm } from '../../../../host/math/vector.js';
import { dataPath } from '../../../support/needs.js';

export const BROAD = [
  { name: 'slow', targetDegrees: 1 },
  { name: 'fast', targetDegrees: 2 },
];

const SCORED_FROM_SECONDS = 30;
/** The recorded gyro trails the motion capture by this much (measured: the lag at which their rates of turn agree best). */
const GYRO_DELAY = 0.0042;

export const columnsOf = (rows) => rows[0].map((_, i) => Float64Array.from(rows, (row) => row[i]));

export async function readBroad(name) {
  const imu = await readImu(dataPath(`broad/${name}/imu.csv`));
  return { imu, poses: await readPoseStream(dataPath(`broad/${name}/optical.csv`)) };
}

/** With `givenAttitude` the IMU's quaternions are those of the motion capture, so the true answer is `yaw` itself. */
export function alignBroad({ imu, poses }, { yaw, lag, givenAttitude, method }) {
  const turn = fromRotationVector([0, 0, yaw]);
  const optical = {
    t: poses.map(({ t }) => t + lag),
    position: columnsOf(poses.map(({ pose }) => rotate(turn, positionOf(pose)))),
  };
  const orientation = givenAttitude ? columnsOf(poses.map(({ pose }) => rotationOf(pose))) : undefined;
  const result = calibrateImu({ imu: { ...imu, orientation }, optical }, { method });
  const errors = givenAttitude
    ? result.history.filter(({ t }) => t >= SCORED_FROM_SECONDS).map((step) => angleBetween(step.opticalFromImu, turn))
    : errorsBySecond(result, new PoseTrack(poses), turn);
  return {
    worstDegrees: Math.max(...errors) / DEGREE,
    scored: errors.length,
    lagError: Math.abs(result.timeOffset - lag),
  };
}

/** Each second's mean error of the corrected orientation. Single samples would measure the two sensors' jitter. */
function errorsBySecond(result, truth, turn) {
  const seconds = [];
  for (const { t, opticalFromBody } of result.orientations()) {
    const pose = t >= SCORED_FROM_SECONDS && truth.at(t - GYRO_DELAY);
    if (!pose) continue;
    seconds[Math.floor(t)] ??= [];
    seconds[Math.floor(t)].push(
      toRotationVector(multiply(opticalFromBody, conjugate(multiply(turn, rotationOf(pose))))),
    );
  }
  return seconds.filter(Boolean).map((errors) => norm(centroid(errors)));
}
