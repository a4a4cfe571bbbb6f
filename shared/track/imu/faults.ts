// Why the IMU is not believed.
import { Int } from '../../math/numeric.js';

export const IMU_OK: Int = 0;
/** Its samples have stopped. */
export const IMU_SILENT: Int = 1;
/** They no longer change. */
export const IMU_STUCK: Int = 2;
/** One was at the end of its range. */
export const IMU_SATURATED: Int = 3;
/** The mean force is not the size of gravity. */
export const IMU_UNITS: Int = 4;
/** It does not point up. */
export const IMU_AXES: Int = 5;
/** The light does not bear out its predictions: the gyro's axes or unit, or the lag, are wrong. */
export const IMU_MISFIT: Int = 6;
export const IMU_FAULT_COUNT: Int = 7;
