import { makePose, type Pose, positionOf, rotationOf } from '../../math/pose.js';
import { conjugate, multiply, type Quaternion, rotate, toRotationVector } from '../../math/quaternion.js';
import type { Random } from '../../math/random.js';
import { STANDARD_GRAVITY } from '../../math/units.js';
import { add, scale, type Vector } from '../../math/vector.js';
import type { ImuLog, ImuSample } from '../../model/imu.js';
import { sampleCount } from '../sample-count.js';

/** Standard deviations of a consumer IMU, in rad/s and m/s^2: of each sample, and of the constant offsets. */
const GYRO_NOISE = 0.002;
const GYRO_BIAS = 0.003;
const ACCELERATION_NOISE = 0.03;
const ACCELERATION_BIAS = 0.05;
const DIFFERENCE_SECONDS = 1e-3;
const UP: Vector = [0, 0, 1];

/** What a faultless IMU reads at time `t`. */
export function idealSample(worldFromBody: (t: number) => Pose, t: number, up: Vector): ImuSample {
  const poses = [t - DIFFERENCE_SECONDS, t, t + DIFFERENCE_SECONDS].map((time) => worldFromBody(time));
  const [before, now, after] = poses.map(positionOf);
  const [from, rotation, to] = poses.map(rotationOf);
  const gyro = scale(toRotationVector(multiply(conjugate(from), to)), 0.5 / DIFFERENCE_SECONDS);
  const felt = add(scale(up, STANDARD_GRAVITY), add(add(before, after), now, -2), DIFFERENCE_SECONDS ** -2);
  return { t, gyro, acceleration: rotate(conjugate(rotation), felt) };
}

/** `noise` and `bias` are multiples of a consumer IMU's. */
export class ImuErrors {
  private readonly gyroBias: Vector;
  private readonly accelerationBias: Vector;

  constructor(
    private readonly random: Random,
    private readonly noise = 1,
    bias = 1,
  ) {
    this.gyroBias = random.normalVector(GYRO_BIAS * bias);
    this.accelerationBias = random.normalVector(ACCELERATION_BIAS * bias);
  }

  ofGyro(): Vector {
    return add(this.gyroBias, this.random.normalVector(GYRO_NOISE * this.noise));
  }

  ofAcceleration(): Vector {
    return add(this.accelerationBias, this.random.normalVector(ACCELERATION_NOISE * this.noise));
  }
}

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
  const errors = new ImuErrors(random);
  const imuFromBody = (t: number): Quaternion =>
    multiply(conjugate(imu.worldFromImu(t)), rotationOf(imu.worldFromBody(t)));
  for (let row = 0; row < count; row++) {
    const t = row / imu.hertz;
    const { gyro } = idealSample((time) => makePose(UP, imuFromBody(time)), t, UP);
    const { acceleration } = idealSample(imu.worldFromBody, t, UP);
    const values = [
      t + imu.clockOffset,
      ...add(gyro, errors.ofGyro()),
      ...add(acceleration, errors.ofAcceleration()),
      ...imuFromBody(t),
    ];
    for (let i = 0; i < columns.length; i++) columns[i][row] = values[i];
  }
  const [t, gx, gy, gz, ax, ay, az, qw, qx, qy, qz] = columns;
  return { t, gyro: [gx, gy, gz], acceleration: [ax, ay, az], orientation: imu.raw ? undefined : [qw, qx, qy, qz] };
}
