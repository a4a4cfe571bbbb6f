// Why an IMU's samples do not fit the light. Only what was undone and then fitted is named.
import { DEGREE, STANDARD_GRAVITY } from '../../math/units.js';
import { type ImuLog, scaledColumns } from '../../model/imu.js';
import { type Mistake, tryMistakes } from '../../solve/verdict/mistakes.js';
import { sigmaOf } from '../imu/spread.js';
import { GyroTrack } from './gyro-track.js';
import { findTurnStart, fitTurns, type Turn, type TurnFit } from './turn-fit.js';

/** Real recordings of a 30 mm deck leave up to 0.17, and streams that have nothing in common over 0.8. */
export const LARGEST_TURN_MISFIT = 0.35;
/** A sensor's own gain is within a few per cent, and a wrong range setting doubles or halves it. */
const GAIN_RANGE = 1.3;
/** The lag is found at both ends of the recording, in this many seconds each. */
const END_SECONDS = 12;
/** A smaller change of the lag does no harm, in seconds. */
const HARMLESS_CHANGE = 0.005;

export const withForce = (log: ImuLog, factor: number): ImuLog => ({
  ...log,
  acceleration: scaledColumns(log.acceleration, factor),
});

/** One reversed axis and three differ only by a rotation, which the fit finds anyway. */
export const LEFT_HANDED =
  "the IMU's axes are left-handed: it fits once an axis is reversed. Negate one axis of the gyro, or of the " +
  'accelerometer, or of both, to agree with the datasheet.';

const MIRRORED_GYRO: Mistake<ImuLog> = {
  message: LEFT_HANDED,
  undo: (log) => ({ ...log, gyro: scaledColumns(log.gyro, -1) }),
};

const isNear = (value: number, wanted: number): boolean => Math.abs(Math.log(value / wanted)) < Math.log(GAIN_RANGE);

/** `gyroScale` is the true rate over the one read. */
export function wrongRateUnit(gyroScale: number): string | undefined {
  if (isNear(gyroScale, 1)) return undefined;
  return isNear(gyroScale, DEGREE)
    ? "the gyro's rates fit as degrees a second. Convert them to rad/s."
    : `the gyro reads ${(1 / gyroScale).toPrecision(3)} times the true rate. Check its range setting, and give rad/s.`;
}

/** `scale` is the true acceleration over the one read. */
export function wrongForceUnit(scale: number): string | undefined {
  if (isNear(scale, 1)) return undefined;
  return isNear(scale, STANDARD_GRAVITY)
    ? 'the accelerations fit as multiples of g. Convert them to m/s^2.'
    : `the accelerometer reads ${(1 / scale).toPrecision(3)} times the true value. Check its range setting, and give m/s^2.`;
}

/** Where the lag at the end differs from that at the start, the IMU's clock runs at another rate. */
function clockMistake(turns: readonly Turn[], gyro: GyroTrack): Mistake<ImuLog> | undefined {
  const [start, end] = [turns[0].from.t, turns[turns.length - 1].from.t];
  const seconds = Math.min(END_SECONDS, (end - start) / 2);
  const [first, last] = [start, end - seconds].map((from): TurnFit | undefined => {
    const part = turns.filter(({ from: { t } }) => t >= from && t <= from + seconds);
    const rough = findTurnStart(part, gyro);
    const fit = rough && isNear(rough.gyroScale, 1) ? fitTurns(part, gyro, rough) : undefined;
    return fit && fit.misfit < LARGEST_TURN_MISFIT ? fit : undefined;
  });
  if (!first || !last) return undefined;
  const change = last.lag - first.lag;
  const sigma = Math.hypot(...[first, last].map((fit) => sigmaOf(fit.spread()[3])));
  if (Math.abs(change) < Math.max(HARMLESS_CHANGE, 4 * sigma)) return undefined;
  const rate = change / (end - seconds - start);
  const anchor = start + seconds / 2 + first.lag;
  return {
    message:
      `the IMU's clock runs ${(100 * Math.abs(rate)).toPrecision(2)} % ${rate > 0 ? 'fast' : 'slow'}: its lag goes from ` +
      `${(1e3 * first.lag).toFixed(0)} to ${(1e3 * last.lag).toFixed(0)} ms. Stamp its samples by the clock of the light.`,
    undo: (log) => ({ ...log, t: Float64Array.from(log.t, (t) => anchor + (t - anchor) / (1 + rate)) }),
  };
}

export function gyroMistake(turns: readonly Turn[], log: ImuLog, gyro: GyroTrack): string | undefined {
  const misfit = (samples: ImuLog): number => findTurnStart(turns, new GyroTrack(samples))?.misfit ?? Infinity;
  const clock = clockMistake(turns, gyro);
  // Two ends that fit on their own are evidence already, so the whole need not fit twice as well.
  if (clock && misfit(clock.undo(log)) < Math.min(misfit(log), LARGEST_TURN_MISFIT)) return clock.message;
  return tryMistakes(log, [MIRRORED_GYRO], { misfit, fits: LARGEST_TURN_MISFIT })[0]?.message;
}
