// The verdict on a mount, and the uncertainty that is stated with it.
import { positionOf } from '../../math/pose.js';
import { DEGREE, MILLIMETRE } from '../../math/units.js';
import { norm, type Vector, vectorOf } from '../../math/vector.js';
import { type MountCalibration, placeOfPair } from '../../model/mount.js';
import { checkParts } from '../../solve/verdict/parts.js';
import { checkNoise, findStep, type Residuals, residualsOf } from '../../solve/verdict/residuals.js';
import { conclude, doubtful, doubtsOf, failed, good, leftOut, type Reason } from '../../solve/verdict/verdict.js';
import { MOST_ROUNDS } from './alternation.js';
import { axisName } from './motion.js';
import { EXPECTED, HOPELESS, LEAST_JUDGED_PAIRS, reachOf } from './noise.js';
import type { MountResiduals } from './residuals.js';
import { correlationFactor, fitScale, type ScaleFit, sigmasOf } from './sigma.js';

export type MountFit = Omit<MountCalibration, 'sigma' | 'warnings'>;
type Check = Reason | false | undefined;

const SUSPECT_OUTLIER_SHARE = 0.2;
const SUSPECT_RESIDUAL_FACTOR = 3;
/** Of the residuals' variance. In the real recordings, the best step explains up to a quarter. */
const SUSPECT_STEP_SHARE = 0.5;
/** A scale counts from this many of its standard errors on, and is then suspect or hopeless from these shares on. */
const SCALE = { sigmas: 3, suspect: 0.02, hopeless: 0.4 };
/** As a share of the reach, and as an angle. */
const TOLERABLE = { share: 0.02, rotation: DEGREE };
/** A mount is suspect when it is longer than this share of the reach, and than this many times M. */
const LONG_MOUNT = { share: 0.4, places: 2 };
/** A head's axis is as good as square to the undetermined direction when their cosine is below this. */
const SQUARE = 0.005;

const rounded = (value: number): number => Number(value.toPrecision(3));
const millimetres = (length: number): string => `${rounded(length / MILLIMETRE)} mm`;
const degrees = (angle: number): string => `${rounded(angle / DEGREE)} degrees`;
const MORE_MOTION = 'Record more poses, and rotate the head further about all three axes.';

function checkResiduals({ inliers }: MountFit, reach: number): Check[] {
  const remedy = 'Check that the sensor lay still in the world, and that the mount is rigid.';
  const position = {
    found: inliers.rmsTranslation,
    expected: EXPECTED.share * reach,
    hopeless: HOPELESS.share * reach,
  };
  const rotation = { found: inliers.rmsRotation, expected: EXPECTED.rotation, hopeless: HOPELESS.rotation };
  return [
    checkNoise({ what: 'the residual in position', ...position, show: millimetres, remedy }),
    checkNoise({ what: 'the residual in angle', ...rotation, show: degrees, remedy }),
  ];
}

/** The residuals are in units of the noise, which has a floor: those of exact data are far below 1. */
function checkSlip({ pairs }: MountFit, { pairs: inliers, noise }: MountResiduals, { values }: Residuals): Check {
  const [shift, turn] = [0, 3].map((first) =>
    findStep({ values: new Float64Array(values.length / 2).map((_, i) => values[2 * i - (i % 3) + first]), size: 3 }),
  );
  const step = [shift, turn].find((one) => one && one.share > SUSPECT_STEP_SHARE && Math.hypot(...one.change) > 1);
  if (!step) return undefined;
  const length = Math.hypot(...step.change);
  const size = step === shift ? millimetres(length * noise.translation) : degrees(length * noise.rotation);
  const place = placeOfPair(inliers[step.index], pairs.indexOf(inliers[step.index]));
  return doubtful(
    'pattern',
    `the residuals change by ${size} at about ${place}, as if the sensor or the mount slipped. Fix both firmly, and record again.`,
  );
}

function checkScale({ factor, step }: ScaleFit): Check {
  const found = `the fit is better with the sensor's lengths multiplied by ${factor.toPrecision(4)}, which moves the mount by ${millimetres(norm(vectorOf(step)))}`;
  if (Math.abs(factor - 1) <= SCALE.suspect) return good('scale', `${found}. The stated uncertainty includes that.`);
  const reason = Math.abs(Math.log(factor)) < SCALE.hopeless ? doubtful : failed;
  return reason(
    'scale',
    `${found}. Check the units and the size of the camera's target, and record with the sensor at several distances.`,
  );
}

/** With both streams inverted, the poses fit as well as ever, and S and M change places. */
function checkDirection({ headFromSource, worldFromSensor }: MountFit, reach: number): Check {
  const [mount, place] = [headFromSource, worldFromSensor].map((pose) => norm(positionOf(pose)));
  return (
    mount > Math.max(LONG_MOUNT.share * reach, LONG_MOUNT.places * place) &&
    doubtful(
      'mistake',
      `the mount comes out ${millimetres(mount)} long. With both streams inverted, the poses fit as well and it is ${millimetres(place)} long. If that is nearer the truth, add or remove both --invert-head and --invert-sensor.`,
    )
  );
}

function checkSolver({ pairs, outliers, history, undetermined }: MountFit, overClosedForm: number): Check[] {
  return [
    undetermined &&
      doubtful(
        'undetermined',
        `the mount's position along the head's ${axisName(undetermined)} cannot be told, and is given as 0, because all rotation is about that one axis, as on a SCARA arm. Measure it, or add rotation about a second axis.`,
      ),
    pairs.length < LEAST_JUDGED_PAIRS &&
      doubtful('few', `${pairs.length} pairs are too few to show outliers or the true uncertainty. Record 20 or more.`),
    outliers.length > SUSPECT_OUTLIER_SHARE * pairs.length &&
      doubtful(
        'outliers',
        `${outliers.length} of ${pairs.length} pairs are outliers. Check that the mount and the sensor did not slip.`,
      ),
    overClosedForm > SUSPECT_RESIDUAL_FACTOR &&
      doubtful(
        'unsettled',
        'the result fits far worse than the closed form: outliers or the guess misled the alternation. Use least squares.',
      ),
    history[history.length - 1].round >= MOST_ROUNDS &&
      doubtful('unsettled', `the alternation had not settled after ${MOST_ROUNDS} rounds. Use least squares.`),
  ];
}

function checkSigmas({ pairs, inliers }: MountFit, [formal, spread, stated]: number[][], reach: number): Check[] {
  const sizes = (first: number) => ({
    formal: norm(vectorOf(formal.slice(first))),
    spread: norm(vectorOf(spread.slice(first))),
    stated: norm(vectorOf(stated.slice(first))),
    remedy: MORE_MOTION,
  });
  const tolerable = TOLERABLE.share * reach;
  return [
    checkParts({ what: "the mount's position", ...sizes(0), tolerable, show: millimetres }),
    checkParts({ what: "the mount's rotation", ...sizes(3), tolerable: TOLERABLE.rotation, show: degrees }),
    pairs.length >= LEAST_JUDGED_PAIRS &&
      Math.max(...formal.slice(0, 3)) > 2 * inliers.rmsTranslation &&
      doubtful('motion', `the mount's position is less certain than a single reading. ${MORE_MOTION}`),
  ];
}

/** `residuals` are the inliers', at the result. `overClosedForm` is their usual size over that of the closed form. */
export function judgeMount(fit: MountFit, residuals: MountResiduals, overClosedForm: number): MountCalibration {
  const errors = residualsOf(residuals);
  const correlation = correlationFactor(errors);
  const { white, spread } = sigmasOf(residuals);
  const [formal, reach] = [white.map((sigma) => sigma * correlation), reachOf(fit.pairs)];
  const scale = fitScale(residuals);
  const scaled = residuals.count >= LEAST_JUDGED_PAIRS && scale.sigmas > SCALE.sigmas * correlation;
  const sigmas = formal.map((sigma, i) => Math.max(sigma, spread[i], scaled ? Math.abs(scale.step[i]) : 0));
  const judged = conclude([
    ...checkSolver(fit, overClosedForm),
    ...checkResiduals(fit, reach),
    checkSlip(fit, residuals, errors),
    checkDirection(fit, reach),
    ...checkSigmas(fit, [formal, spread, sigmas], reach),
    scaled && checkScale(scale),
    leftOut("errors that are the same in every pose, such as a camera's wrong centre or focal length"),
  ]);
  const position = vectorOf(sigmas).map((sigma, i) =>
    Math.abs(fit.undetermined?.[i] ?? 0) > SQUARE ? Infinity : sigma,
  );
  const sigma = { position: position as Vector, rotation: vectorOf(sigmas.slice(3)) };
  return { ...fit, sigma, ...judged, warnings: doubtsOf(judged) };
}
