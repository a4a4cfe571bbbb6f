import { type Pose, positionOf, rotationOf } from '../../math/pose.js';
import { conjugate, multiply, type Quaternion, rotate, toRotationVector } from '../../math/quaternion.js';
import type { Random } from '../../math/random.js';
import { STANDARD_GRAVITY } from '../../math/units.js';
import { add, scale } from '../../math/vector.js';
import type { ImuLog } from '../../model/imu.js';
import { sampleCount } from '../sample-count.js';

/** Standard deviations of a consumer IMU, in rad/s and m/s^2: of each sample, and of the constant offsets. */
const GYRO_NOISE = 0.002;
const GYRO_BIAS = 0.003;
const ACCELERATION_NOISE = 0.03;
const ACCELERATION_BIAS = 0.05;
const DIFFERENCE_SECONDS = 1e-3;

interface SimulatedImu {
  /** In a world with z up. */
  worldFromBody(t: number): Pose;
  /** The frame that the IMU takes for the world. As it turns, the gyro drifts. */
  worldFromImu(t: number): Quaternion;
  seconds: number;
  hertz: number;
  /** Its clock reads the true time plus this. */
  clockOffset: number;
  /** Leaves out the quaternion. */
  raw: boolean;
}

export function recordImu(imu: SimulatedImu, random: Random): ImuLog {
  const count = sampleCount(imu.seconds * imu.hertz);
  const columns = Array.from({ length: 11 }, () => new Float64Array(count));
  const [gyroBias, accelerationBias] = [random.normalVector(GYRO_BIAS), random.normalVector(ACCELERATION_BIAS)];
  for (let row = 0; row < count; row++) {
    const t = row / imu.hertz;
    const times = [t - DIFFERENCE_SECONDS, t, t + DIFFERENCE_SECONDS];
    const poses = times.map(imu.worldFromBody);
    const [before, now, after] = poses.map(positionOf);
    const [from, imuFromBody, to] = poses.map((pose, i) =>
      multiply(conjugate(imu.worldFromImu(times[i])), rotationOf(pose)),
    );
    const gyro = scale(toRotationVector(multiply(conjugate(from), to)), 0.5 / DIFFERENCE_SECONDS);
    const felt = add([0, 0, STANDARD_GRAVITY], add(add(before, after), now, -2), DIFFERENCE_SECONDS ** -2);
    const acceleration = rotate(conjugate(rotationOf(poses[1])), felt);
    const values = [
      t + imu.clockOffset,
      ...add(add(gyro, gyroBias), random.normalVector(GYRO_NOISE)),
      ...add(add(acceleration, accelerationBias), random.normalVector(ACCELERATION_NOISE)),
      ...imuFromBody,
    ];
    for (let i = 0; i < columns.length; i++) columns[i][row] = values[i];
  }
  const [t, gx, gy, gz, ax, ay, az, qw, qx, qy, qz] = columns;
  return { t, gyro: [gx, gy, gz], acceleration: [ax, ay, az], orientation: imu.raw ? undefined : [qw, qx, qy, qz] };
}
