// The tracker can tell at most that an IMU misfits. Fitting its mount tells why.
import type { ImuWalk } from '../calibrate/rig/imu-collector.js';
import { calibrateImuMount, type ImuEstimate } from '../calibrate/rig/imu-mount.js';
import { NoAnswerError } from '../errors.js';
import { capitalised } from '../findings/words.js';
import { angleBetween } from '../math/quaternion.js';
import { DEGREE, MILLIMETRE } from '../math/units.js';
import { distance } from '../math/vector.js';
import type { Problem, ProblemCode } from '../model/diagnosis.js';
import type { ImuMount } from '../model/tracking.js';
import { FailedVerdictError } from '../solve/verdict/verdict.js';

/** With these a fit would say nothing more, or would blame the IMU for the light's fault. */
const PLAIN_FAULTS: ProblemCode[] = [
  'imu-silent',
  'imu-stuck',
  'rig-mismatch',
  'swapped-diodes',
  'rig-size',
  'moved-station',
];
/** The tracker copes with less. */
const NOTABLE = { turn: 5 * DEGREE, lag: 0.015, gyroScale: 0.05, shift: 0.05 };
const REMEDY = 'Run `pharos calibrate rig` on this recording, and use the rig file that it writes.';

function difference(found: ImuEstimate, given: ImuMount | undefined): Problem | undefined {
  const turn = angleBetween(found.orientation, given?.orientation ?? [1, 0, 0, 0]);
  const [lag, gain] = [given?.lag ?? 0, (given?.gyroScale ?? 1) / found.gyroScale];
  const shift = found.position ? distance(found.position, given?.position ?? [0, 0, 0]) : 0;
  const told = (code: ProblemCode, cause: string): Problem => ({ code, message: `${cause}. ${REMEDY}` });
  if (turn > NOTABLE.turn + 2 * found.orientationSigma)
    return told('imu-axes', `The IMU is turned by ${(turn / DEGREE).toFixed(0)} degrees from how the rig gives it`);
  if (Math.abs(found.lag - lag) > NOTABLE.lag + 2 * found.lagSigma)
    return told(
      'imu-lag',
      `The IMU lags the light by ${(found.lag * 1e3).toFixed(0)} ms, and the rig says ${(lag * 1e3).toFixed(0)}`,
    );
  if (Math.abs(gain - 1) > NOTABLE.gyroScale + 2 * found.gyroScaleSigma)
    return told('imu-units', `The gyro reads ${gain.toFixed(2)} times the true rate`);
  const isShifted = shift > NOTABLE.shift + 2 * Math.hypot(...(found.positionSigma ?? []));
  return isShifted
    ? told('imu-axes', `The IMU is ${(shift / MILLIMETRE).toFixed(0)} mm from where the rig puts it`)
    : undefined;
}

function causeIn(walk: ImuWalk): Problem | undefined {
  try {
    const estimate = calibrateImuMount(walk)?.estimate;
    return estimate && difference(estimate, walk.rig.imu);
  } catch (error) {
    if (!(error instanceof NoAnswerError)) throw error;
    const reason = error instanceof FailedVerdictError ? error.reasons.find(({ code }) => code === 'imu') : undefined;
    return reason && { code: 'imu-misfit', message: capitalised(reason.message) };
  }
}

/** The walk's samples must count as given, so that a misfit fails by its name. */
export function withImuCause(problems: Problem[], collected: () => ImuWalk): Problem[] {
  const isPlain = ({ code }: Problem): boolean => PLAIN_FAULTS.includes(code);
  const cause = problems.some(isPlain) ? undefined : causeIn(collected());
  return cause ? [...problems.filter(({ code }) => !code.startsWith('imu-')), cause] : problems;
}
