// An IMU on the rig of a Lighthouse scene.
import { InputError } from '../../errors.js';
import { compose, identityPose, makePose, type Pose } from '../../math/pose.js';
import { Random } from '../../math/random.js';
import { add, scale, type Vector } from '../../math/vector.js';
import type { ImuLog, ImuSample } from '../../model/imu.js';
import type { RigDescription } from '../../model/tracking.js';
import { sampleCount } from '../sample-count.js';
import { ImuErrors, idealSample } from './sensor.js';
import { RIG_IMU_DEFAULTS } from './settings.js';

/** What is needed of a Lighthouse scene. The rig's `imu` gives the true place, lag and gyro scale. */
interface MovingRig {
  rig: RigDescription;
  motion(t: number): Pose;
  /** A lone station's frame is the world, with y up. Otherwise z is up. */
  stations: readonly unknown[];
  seed: number;
}

export type RigImuOptions = Partial<typeof RIG_IMU_DEFAULTS> & {
  /** The world's up, where it is not the scene's usual one. */
  up?: Vector;
};

/** Keeps the IMU's errors apart from the scene's other random numbers. */
const SEED_OFFSET = 0x1a0;

/** Gives the sample that is stamped `t`. The noise is drawn anew at each call. */
export function rigImu(scene: MovingRig, options: RigImuOptions = {}): (t: number) => ImuSample {
  const { imuNoise = RIG_IMU_DEFAULTS.imuNoise, imuBias = RIG_IMU_DEFAULTS.imuBias } = options;
  const { imuLag = scene.rig.imu?.lag ?? 0, imuClockError = 0 } = options;
  const up = options.up ?? (scene.stations.length === 1 ? [0, 1, 0] : [0, 0, 1]);
  const mount = scene.rig.imu;
  const rigFromImu = mount ? makePose(mount.position, mount.orientation) : identityPose();
  const errors = new ImuErrors(new Random(scene.seed + SEED_OFFSET), imuNoise, imuBias);
  const worldFromImu = (t: number): Pose => compose(scene.motion(t), rigFromImu);
  return (t) => {
    const { gyro, acceleration } = idealSample(worldFromImu, t / (1 + imuClockError) - imuLag, up);
    return {
      t,
      gyro: add(scale(gyro, 1 / (mount?.gyroScale ?? 1)), errors.ofGyro()),
      acceleration: add(acceleration, errors.ofAcceleration()),
    };
  };
}

export function simulateRigImu(scene: MovingRig, seconds: number, options: RigImuOptions = {}): ImuLog {
  const { imuHz = RIG_IMU_DEFAULTS.imuHz, imuClockError = 0 } = options;
  if (!(Math.abs(imuClockError) < 0.5))
    throw new InputError(`a clock error of ${imuClockError} is no clock at all. Give a share, such as 0.01 for 1 %.`);
  const sampleAt = rigImu(scene, options);
  const count = sampleCount(seconds * imuHz);
  const columns = Array.from({ length: 7 }, () => new Float64Array(count));
  for (let row = 0; row < count; row++) {
    const { t, gyro, acceleration } = sampleAt(row / imuHz);
    for (const [at, value] of [t, ...gyro, ...acceleration].entries()) columns[at][row] = value;
  }
  const [t, gx, gy, gz, ax, ay, az] = columns;
  return { t, gyro: [gx, gy, gz], acceleration: [ax, ay, az] };
}
