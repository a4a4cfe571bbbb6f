// How an IMU sits on a rig: the gyro gives its orientation and scale, the accelerometer its place, and both its lag.
import { angleBetween, type Quaternion, rotate, toMatrix } from '../../math/quaternion.js';
import { median, quantile } from '../../math/statistics.js';
import { DEGREE, MILLIMETRE } from '../../math/units.js';
import { norm, scale, type Vector } from '../../math/vector.js';
import { type ImuLog, LONGEST_LAG } from '../../model/imu.js';
import type { ImuMount } from '../../model/tracking.js';
import { tryMistakes } from '../../solve/verdict/mistakes.js';
import {
  conclude,
  doubtful,
  doubtsOf,
  failed,
  good,
  type Judged,
  leftOut,
  type Reason,
} from '../../solve/verdict/verdict.js';
import type { SetupFit } from '../imu/setup-fit.js';
import { sigmaOf, together } from '../imu/spread.js';
import { adjust } from '../lighthouse/adjustment.js';
import { diodePositions } from '../lighthouse/rig-shape.js';
import type { Walk } from '../lighthouse/walk.js';
import { GyroTrack } from './gyro-track.js';
import type { ImuWalk, WalkImu } from './imu-collector.js';
import {
  gyroMistake,
  LARGEST_TURN_MISFIT,
  LEFT_HANDED,
  withForce,
  wrongForceUnit,
  wrongRateUnit,
} from './imu-mistakes.js';
import { fitPath } from './path-fit.js';
import { type PathPose, rigPath } from './rig-path.js';
import { findTurnStart, fitTurns, type TurnFit, turnsOf } from './turn-fit.js';

/** What was measured, with standard errors. The position is null when the rig was not moved enough. */
export interface ImuEstimate {
  orientation: Quaternion;
  orientationSigma: number;
  position: Vector | null;
  positionSigma: Vector | null;
  lag: number;
  lagSigma: number;
  gyroScale: number;
  gyroScaleSigma: number;
}

export interface ImuMountFit {
  /** For the rig file: the estimate where it is better than what the rig had. Nothing if the IMU did not fit. */
  mount?: ImuMount;
  estimate?: ImuEstimate;
  reasons: Reason[];
}

const UNKNOWN_MOUNT: ImuMount = { position: [0, 0, 0], orientation: [1, 0, 0, 0], lag: 0 };
/** Beyond these the eye and a ruler do as well. */
const WORST = { orientation: 5 * DEGREE, position: 5 * MILLIMETRE, lag: 0.005 };
/** The share of the light's systematic error that is taken to have gone into the result. */
const SYSTEMATIC_SHARE = 0.5;
/** Turns smaller than this drown in the light's noise. */
const LEAST_TURN = 2 * DEGREE;
/** Of the filtered motion. A tracker that was spun and caught, and saturated, leaves 0.46. */
const LARGEST_PATH_MISFIT = 0.6;
/** Metres of filtered motion. With less, a misfit may be mere noise. */
const LEAST_MOTION = 0.003;
/** Moments further apart than this, in seconds, no longer show a hand's motion. */
const WIDEST_SPACING = 0.15;
const DIODE_TOLERANCE = 0.15 * MILLIMETRE;
const WAVE = 'Wave and twist the rig briskly about all three axes for 20 s, in sight of the stations.';

const degrees = (angle: number): string => `${(angle / DEGREE).toFixed(1)} degrees`;

/** One station leaves the range noisy and the tilt in doubt, so its moments serve only where there are few others. */
function usablePoses(path: readonly PathPose[], { t }: ImuLog): PathPose[] {
  const covered = path.filter((pose) => pose.t >= t[0] && pose.t <= t[t.length - 1]);
  const crossed = covered.filter(({ stations }) => stations > 1);
  return crossed.length > covered.length / 2 ? crossed : covered;
}

function pathOf(walk: Walk): PathPose[] {
  const { model } = adjust(walk, { tolerance: DIODE_TOLERANCE, fewestStations: 1 });
  const positions = diodePositions(walk.rig);
  return rigPath(model, [...positions.keys()], positions);
}

function estimateOf(turns: TurnFit, path: SetupFit | undefined): ImuEstimate {
  const [aboutX, aboutY, aboutZ, gyroLag, gain] = turns.spread();
  const floor = SYSTEMATIC_SHARE * turns.systematic;
  const estimate = {
    orientation: turns.orientation,
    orientationSigma: Math.max(sigmaOf(together([aboutX, aboutY, aboutZ])), floor),
    position: null,
    positionSigma: null,
    lag: turns.lag,
    lagSigma: sigmaOf(gyroLag),
    gyroScale: turns.gyroScale,
    gyroScaleSigma: Math.max(sigmaOf(gain), floor),
  };
  if (!path) return estimate;
  const [forceLagSigma, ...arm] = path.spread().map(sigmaOf);
  const matrix = toMatrix(turns.orientation);
  const position = scale(rotate(turns.orientation, path.leverArm), -1);
  const sigmaAlong = (axis: number): number =>
    Math.hypot(...arm.map((sigma, k) => sigma * matrix[3 * axis + k]), norm(position) * estimate.orientationSigma);
  // The two sensors have filters of their own, so their lags differ in truth, and one number has to serve both.
  const share = estimate.lagSigma ** 2 / (estimate.lagSigma ** 2 + forceLagSigma ** 2);
  const difference = -path.timeOffset - turns.lag;
  return {
    ...estimate,
    position,
    positionSigma: [sigmaAlong(0), sigmaAlong(1), sigmaAlong(2)],
    lag: turns.lag + share * difference,
    lagSigma: Math.hypot(forceLagSigma, Math.sqrt(1 - share) * difference) * Math.sqrt(share),
  };
}

/** An orientation or a scale within two sigma of the old one stays, since chips are soldered straight and trimmed. */
function merged(old: ImuMount, found: ImuEstimate): ImuMountFit {
  const { position, positionSigma, orientation, orientationSigma, gyroScale, gyroScaleSigma, lag, lagSigma } = found;
  const isPlaced = (axis: number): boolean => (positionSigma?.[axis] ?? Infinity) <= WORST.position;
  const mount: ImuMount = {
    position: old.position.map((was, axis) => (position && isPlaced(axis) ? position[axis] : was)) as Vector,
    orientation: angleBetween(orientation, old.orientation) > 2 * orientationSigma ? orientation : old.orientation,
    lag: lagSigma <= WORST.lag ? lag : old.lag,
    gyroScale: Math.abs(gyroScale - (old.gyroScale ?? 1)) > 2 * gyroScaleSigma ? gyroScale : (old.gyroScale ?? 1),
  };
  const unplaced = ['x', 'y', 'z'].filter((_, axis) => !isPlaced(axis));
  const open = [unplaced.length > 0 && `place along ${unplaced.join(', ')}`, lagSigma > WORST.lag && 'lag'].filter(
    Boolean,
  );
  const reason =
    open.length > 0
      ? doubtful('imu', `the motion does not tell the IMU's ${open.join(' or its ')}, which is left as it was. ${WAVE}`)
      : good('imu', 'the gyro and the accelerometer agree with the light.');
  return { mount, estimate: found, reasons: [reason, leftOut("any tilt of the gyro's axes against each other")] };
}

const pathMisfit = (fit: SetupFit | undefined): number => (fit ? Math.hypot(fit.misfit, fit.turn) : Infinity);

const unknown = (why: string): ImuMountFit => ({
  reasons: [doubtful('imu', `${why}, so the IMU is left as it was. ${WAVE}`)],
});

/** `fault` words a reason for samples that do not fit. */
function fitMount(path: PathPose[], log: ImuLog, old: ImuMount, fault: (message: string) => Reason): ImuMountFit {
  const refused = (message: string): ImuMountFit => ({ reasons: [fault(message)] });
  const turns = turnsOf(path);
  if (turns.length === 0)
    return refused("the IMU's samples share no time with the rig's motion. Give them on the clock of the light.");
  if (
    quantile(
      turns.map(({ seen }) => norm(seen)),
      0.9,
    ) < LEAST_TURN
  )
    return unknown('the rig hardly turns');
  const gyro = new GyroTrack(log);
  const start = findTurnStart(turns, gyro);
  const mistake = gyroMistake(turns, log, gyro);
  if (mistake) return refused(mistake);
  if (!start || start.misfit > LARGEST_TURN_MISFIT)
    return refused(
      'the gyro and the light do not show the same turns. Check that the samples are of this recording, and that the IMU is fixed to the rig.',
    );
  const unit = wrongRateUnit(start.gyroScale);
  if (unit) return refused(unit);
  if (Math.abs(start.lag) > LONGEST_LAG)
    return refused(
      `the IMU's clock is ${Math.abs(start.lag).toFixed(2)} s ${start.lag > 0 ? 'ahead of' : 'behind'} the light's. Correct its times by that much.`,
    );
  const turnFit = fitTurns(turns, gyro, start);
  if (!turnFit) return unknown('the light and the gyro share too few turns');
  const { orientationSigma } = estimateOf(turnFit, undefined);
  if (orientationSigma > WORST.orientation)
    return unknown(`the IMU's orientation is uncertain by ${degrees(orientationSigma)}`);
  const pathFit = fitPath(path, log, gyro, turnFit);
  if (!pathFit || pathFit.motion < LEAST_MOTION) return merged(old, estimateOf(turnFit, undefined));
  if (pathMisfit(pathFit) > LARGEST_PATH_MISFIT) {
    const misfit = (samples: ImuLog): number =>
      pathMisfit(samples === log ? pathFit : fitPath(path, samples, gyro, turnFit));
    const reversed = { message: LEFT_HANDED, undo: (samples: ImuLog) => withForce(samples, -1) };
    const [found] = tryMistakes(log, [reversed], { misfit, fits: LARGEST_PATH_MISFIT });
    return refused(
      found?.message ??
        "the gyro fits the light, and the accelerometer does not. Check that its columns have the gyro's axes, and that gravity is included.",
    );
  }
  const forceUnit = wrongForceUnit(pathFit.scale);
  return forceUnit ? refused(forceUnit) : merged(old, estimateOf(turnFit, pathFit));
}

/** `path` is the whole walk's, if it is at hand. Samples that the user named must fit; others only raise a doubt. */
export function fitImuMount(
  { log, excerpt, given }: WalkImu,
  rig: Walk['rig'],
  path: readonly PathPose[] = [],
): ImuMountFit {
  if (excerpt.moments.length === 0) return unknown('the rig does not move');
  const known = usablePoses(path, log);
  const isDense = median(known.slice(1).map(({ t }, i) => t - known[i].t)) <= WIDEST_SPACING;
  const poses = isDense ? known : usablePoses(pathOf({ ...excerpt, rig }), log);
  const fault = (message: string): Reason =>
    given ? failed('imu', message) : doubtful('imu', `${message} The IMU is left as it was.`);
  return fitMount(poses, log, rig.imu ?? UNKNOWN_MOUNT, fault);
}

export interface ImuMountCalibration extends Omit<ImuMountFit, 'reasons'>, Judged {
  warnings: string[];
}

/** The IMU alone, on a rig whose diodes are known. Nothing if the walk has no samples. */
export function calibrateImuMount(walk: ImuWalk): ImuMountCalibration | undefined {
  if (!walk.imu) return undefined;
  const { reasons, ...found } = fitImuMount(walk.imu, walk.rig);
  const judged = conclude(reasons);
  return { ...found, ...judged, warnings: doubtsOf(judged) };
}
