// The checks on image errors that resection and the calibration of beacons share.
import { evenlyChosen } from '../../math/evenly-chosen.js';
import { type Observations, residualLengths } from '../least-squares/problem.js';
import { stretchOf } from '../verdict/parts.js';
import { checkNoise, noisiestGroup, patternShare, residualsOf } from '../verdict/residuals.js';
import { doubtful, good, type Reason } from '../verdict/verdict.js';
import type { CameraTrial } from './free-cameras.js';
import { listNames } from './names.js';
import type { Survey } from './survey.js';

export type Check = Reason | false | undefined;

/** In radians. Cameras and beacons that agree leave several times less. */
export const EXPECTED_NOISE = 0.005;
/** Of the residuals' power: a pattern that is stronger than the noise. */
const SUSPECT_SHARE = 0.5;
/** Of a group's median error to that of the others. */
const SUSPECT_RATIO = 3;
const SUSPECT_OUTLIER_SHARE = 0.2;
const [STRETCHES, CELLS_ACROSS] = [6, 4];

export const rounded = (value: number): string => String(Number(value.toPrecision(3)));
export const percent = (share: number): string => `${Math.round(100 * share)} %`;

/** Whether a check has found a misfit, for which the usual mistakes should be tried before anything else is blamed. */
export const pointsToMistake = (check: Check): boolean =>
  !!check && check.verdict !== 'good' && ['residual', 'outliers', 'pattern', 'cameras', 'scale'].includes(check.code);

/** `noise` is the standard deviation of u and of v. */
export const checkImageNoise = (
  survey: Survey,
  noise: number,
  expected = EXPECTED_NOISE * survey.focalLength,
): Reason =>
  checkNoise({
    what: 'the usual error in u and v',
    found: noise,
    expected,
    show: rounded,
    remedy: 'Check the cameras, the beacons, and that all lengths are in one unit (m or mm).',
  });

export const checkOutliers = (share: number): Check =>
  share > SUSPECT_OUTLIER_SHARE &&
  doubtful('outliers', `${percent(share)} of the sightings do not fit. Check the cameras and the beacon names.`);

/** `effect` says how far the result moves, as in "the beacons move by 2 mm". */
export function checkCameras(
  { cameras }: Survey,
  { share, focalFactors }: CameraTrial<unknown>,
  effect: string,
): Reason {
  const changes = focalFactors.map((factor) => Math.abs(factor - 1));
  const most = changes.indexOf(Math.max(...changes));
  const found = `with the cameras' calibration free, the squared errors fall by ${percent(share)}, and ${effect}`;
  if (share <= SUSPECT_SHARE) return good('cameras', `${found}. The stated uncertainty includes that.`);
  return doubtful(
    'cameras',
    `${found}. The focal length of camera ${listNames([cameras[most].name])} then changes by a factor of ${focalFactors[most].toFixed(3)}. Calibrate the cameras again.`,
  );
}

/** A cell of one camera's image for each row, over the part of it that the rows cover. */
export function imageCells({ u, v, camera }: Survey, rows: Int32Array): (index: number) => number {
  const [across, down] = [u, v].map((values) => {
    const sorted = Float64Array.from(evenlyChosen(rows, 1000), (row) => values[row]).sort();
    const borders = Array.from(
      { length: CELLS_ACROSS - 1 },
      (_, i) => sorted[stretchOf(i + 1, CELLS_ACROSS, sorted.length)],
    );
    return (row: number): number => borders.reduce((count, border) => count + Number(values[row] > border), 0);
  });
  return (index) => (camera[rows[index]] * CELLS_ACROSS + across(rows[index])) * CELLS_ACROSS + down(rows[index]);
}

/** The strongest structure in the errors of these rows, which are in order of frame, if it is stronger than the noise. */
export function checkStructure(survey: Survey, rows: Int32Array, observations: Observations): Check {
  const residuals = residualsOf(observations);
  const stretch = (index: number): number => stretchOf(index, rows.length, STRETCHES);
  const cameraOf = (index: number): number => survey.camera[rows[index]];
  const [strongest] = [
    {
      groupOf: imageCells(survey, rows),
      text: 'depend on the place in the image. Calibrate the cameras again, with a model that fits their lenses.',
    },
    {
      groupOf: (index: number) => survey.beacon[rows[index]],
      text: 'depend on the beacon. Correct their positions with `pharos calibrate beacons`.',
    },
    {
      groupOf: (index: number) => cameraOf(index) * STRETCHES + stretch(index),
      text: 'depend on the camera and the time. Check that no camera moved on the rig.',
    },
  ]
    .map(({ groupOf, text }) => ({ share: patternShare(residuals, groupOf), text }))
    .sort((a, b) => b.share - a.share);
  return (
    strongest.share > SUSPECT_SHARE &&
    doubtful('pattern', `${percent(strongest.share)} of the squared errors are not noise, but ${strongest.text}`)
  );
}

/** For a fit that weighs all frames alike: a stretch of them whose errors are far larger than the rest. */
export function checkEvenness(survey: Survey, rows: Int32Array, observations: Observations): Check {
  const stretch = (index: number): number => stretchOf(index, rows.length, STRETCHES);
  const worst = noisiestGroup(residualLengths(observations), stretch);
  if (!worst || worst.ratio <= SUSPECT_RATIO) return undefined;
  const row = rows[Math.floor(((worst.group + 0.5) * rows.length) / STRETCHES)];
  const frame = survey.frameNames[survey.frameStarts.findLastIndex((start) => start <= row)];
  return doubtful(
    'uneven',
    `around frame ${listNames([frame])}, the errors are ${rounded(worst.ratio)} times as large as elsewhere. Check whether a camera or a beacon moved, or the image blurred.`,
  );
}
