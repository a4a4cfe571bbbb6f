// The IMU of a SteamVR device in a libsurvive recording. An `i` line has raw counts, and an `I` line has the same
// sample as libsurvive converted it, in g and rad/s.
import { z } from 'zod';
import { STATION_HZ } from '../../../shared/lighthouse/tick-clock.js';
import { ImuReading, type ImuSink } from '../../../shared/track/imu-reading.js';
import { DEGREE, STANDARD_GRAVITY } from '../../math/units.js';
import type { Vector } from '../../math/vector.js';
import { setSeconds } from '../../model/core.js';
import { parseSettings, vector } from '../io/settings.js';

/** Device, type, ticks, three accelerations and three rates. The mask before the ticks is not used. */
const SAMPLE = /^\s*\S+\s+(\S+)\s+([iI])\s+\d+\s+(-?\d+)((?:\s+-?[\d.]+(?:e[-+]?\d+)?){6})\s/;
/** Device, and the ranges that it reported for its gyro and its accelerometer. Each step doubles the smallest. */
export const IMU_SCALES = /^\s*\S+\s+(\S+)\s+IMU_SCALES\s+([0-3])\s+([0-3])(?=\s|$)/;
const SMALLEST_RANGE = { gyro: 250 * DEGREE, acceleration: 2 * STANDARD_GRAVITY };
const FULL_SCALE = 2 ** 15;
const WRAP_SECONDS = 2 ** 32 / STATION_HZ;

const none = vector.catch([0, 0, 0]);
const unity = vector.catch([1, 1, 1]);
/** The biases are in rad/s and m/s^2: with them, a still controller of lh2_test_cal feels 9.8 m/s^2 in place of 10.0. */
const factory = z.object({ gyro_bias: none, gyro_scale: unity, acc_bias: none, acc_scale: unity });
/** The first Vive has these keys at the top. */
const DEVICE = factory.extend({ imu: factory.optional().catch(undefined), device_class: z.string().catch('') });

export class LibsurviveImu {
  private readonly reading = new ImuReading();
  private readonly factory: z.infer<typeof factory>;
  private ranges: [gyro: number, acceleration: number];
  private hasRaw = false;
  /** A recent time on the light's clock, which tells how often the ticks have wrapped. */
  nearSeconds = Number.NaN;

  /** `config` is the JSON of the device's CONFIG line. */
  constructor(
    private readonly device: string,
    config: string | undefined,
    private readonly sink: ImuSink,
  ) {
    const described = parseSettings(`the device ${device}`, config ?? '{}', DEVICE, 'a SteamVR device');
    this.factory = described.imu ?? described;
    // What libsurvive assumes of a device that reports no ranges: 500 deg/s and 4 g, or 2000 deg/s and 8 g.
    this.ranges = device === 'HMD' || described.device_class === 'hmd' ? [1, 1] : [3, 2];
  }

  /** Takes any line, and ignores those that are not of this device's IMU. */
  offer(line: string): void {
    const [, device, type, ticks, numbers] = SAMPLE.exec(line) ?? [];
    if (device === undefined) {
      const scales = IMU_SCALES.exec(line);
      if (scales?.[1] === this.device) this.ranges = [Number(scales[2]), Number(scales[3])];
    }
    if (device !== this.device || (type === 'I' && this.hasRaw)) return;
    this.hasRaw = type === 'i';
    const values = numbers.trim().split(/\s+/).map(Number);
    const wrapped = Number(ticks) / STATION_HZ;
    const seconds = wrapped + Math.round((this.nearSeconds - wrapped) / WRAP_SECONDS) * WRAP_SECONDS;
    if (![seconds, ...values].every(Number.isFinite)) return;
    this.nearSeconds = seconds;
    setSeconds(this.reading.time, seconds);
    this.convert(values.slice(0, 3) as Vector, values.slice(3) as Vector);
    this.sink.onImu(this.reading);
  }

  private convert(force: Vector, rate: Vector): void {
    const { gyro, acceleration } = this.reading;
    const { gyro_bias, gyro_scale, acc_bias, acc_scale } = this.factory;
    const rateStep = (SMALLEST_RANGE.gyro * 2 ** this.ranges[0]) / FULL_SCALE;
    const forceStep = (SMALLEST_RANGE.acceleration * 2 ** this.ranges[1]) / FULL_SCALE;
    this.reading.saturated = this.hasRaw && [...force, ...rate].some((count) => Math.abs(count) >= FULL_SCALE - 1);
    for (let axis = 0; axis < 3; axis++) {
      gyro[axis] = this.hasRaw ? (rate[axis] * rateStep - gyro_bias[axis]) * gyro_scale[axis] : rate[axis];
      acceleration[axis] = this.hasRaw
        ? (force[axis] * forceStep - acc_bias[axis]) * acc_scale[axis]
        : force[axis] * STANDARD_GRAVITY;
    }
  }
}
