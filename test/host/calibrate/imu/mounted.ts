// Rigs with an IMU in a known place, and the usual mistakes in its samples.
import { angleBetween } from '../../../../host/math/quaternion.js';
import { Random } from '../../../../host/math/random.js';
import { DEGREE } from '../../../../host/math/units.js';
import { BUILT_IN_RIGS } from '../../../../host/model/built-in-rigs.js';
import { scaledColumns } from '../../../../host/model/imu.js';
import { makeScene } from '../../../../host/simulate/lighthouse/index.js';

export function mountedScene(seed, options = {}) {
  const random = new Random(seed);
  const imu = {
    position: random.normalVector(0.02),
    orientation: random.rotation(),
    lag: random.uniform(0, 0.015),
    gyroScale: 1 + random.normal(0.02),
  };
  return makeScene({ seed, stationCount: 2, motion: 'waved', rig: { ...BUILT_IN_RIGS.vrduino, imu }, ...options });
}

/** How far each part of an estimate is from the truth, in its own standard errors. */
export const sigmasOff = (found, truth) => ({
  orientation: angleBetween(found.orientation, truth.orientation) / found.orientationSigma,
  position: Math.max(...(found.position ?? []).map((v, i) => Math.abs(v - truth.position[i]) / found.positionSigma[i])),
  lag: Math.abs(found.lag - truth.lag) / found.lagSigma,
  gyroScale: Math.abs(found.gyroScale - truth.gyroScale) / found.gyroScaleSigma,
});

const reversed = ([x, y, z]) => [x.map((value) => -value), y, z];
export const withRates = (factor) => (log) => ({ ...log, gyro: scaledColumns(log.gyro, factor) });

/** What is done to the samples, and what the verdict has to say. */
export const IMU_MISTAKES = {
  'a mirrored axis': [
    (log) => ({ ...log, gyro: reversed(log.gyro), acceleration: reversed(log.acceleration) }),
    /left-handed/,
  ],
  'a reversed accelerometer': [(log) => ({ ...log, acceleration: scaledColumns(log.acceleration, -1) }), /left-handed/],
  'degrees a second': [withRates(1 / DEGREE), /degrees a second/],
  "the gyro's range": [withRates(2), /gyro reads (1\.9|2\.0)\d times/],
  'multiples of g': [(log) => ({ ...log, acceleration: scaledColumns(log.acceleration, 1 / 9.81) }), /multiples of g/],
  'a slow clock': [(log) => ({ ...log, t: log.t.map((t) => 0.99 * t) }), /clock runs (0\.9\d|1\.[01]) % slow/],
  'a late clock': [(log) => ({ ...log, t: log.t.map((t) => t + 0.7) }), /0\.7\d s ahead of/],
};
