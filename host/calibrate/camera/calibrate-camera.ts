// Intrinsics and distortion from views of a flat target, as Wetzstein and Lanman's appendix A outlines: homographies
// give a start, and then all poses and the intrinsics are adjusted together.
import { InputError, NoAnswerError } from '../../errors.js';
import { rms } from '../../math/statistics.js';
import {
  type CalibratedView,
  type CameraCalibration,
  type CameraOptions,
  type Corner,
  LENS_MODELS,
} from '../../model/camera-calibration.js';
import { IndexLists } from '../../solve/index-lists.js';
import { Uncertainty } from '../../solve/least-squares/uncertainty.js';
import { nearlyOnOneLine, principalAxes } from '../../solve/principal-axes.js';
import { listNames, numberFrames } from '../../solve/resection/names.js';
import { checkParts } from '../../solve/verdict/parts.js';
import { conclude, doubtsOf, FailedVerdictError, failed, leftOut, type Reason } from '../../solve/verdict/verdict.js';
import {
  checkModel,
  checkRejected,
  checkResidual,
  checkStructure,
  checkTarget,
  findMistakes,
  percent,
} from './checks.js';
import { type CornerModel, PINHOLE_TERMS } from './corner-model.js';
import { coverageOf } from './coverage.js';
import { fitLensModels, noiseOf, plainestFit } from './lens-models.js';
import { MOST_THICKNESS, relax } from './relaxed-fit.js';
import { spreadOverViews } from './view-spread.js';

/** Standard deviations of the focal lengths and centre, as shares of the focal length, that are doubted and refused. */
const [DOUBTFUL, UNKNOWN] = [0.01, 0.05];
/** In radians. No corner finder is this bad. */
const MOST_NOISE = 0.02;
const MORE_VIEWS = 'Add views with the target tilted by 20 to 45 degrees about different axes, filling the image.';

/** Throws NoAnswerError, with the cause, when the views cannot tell the intrinsics. */
export function calibrateCamera(corners: readonly Corner[], options: CameraOptions = {}): CameraCalibration {
  const { model: wanted = 'auto', size } = options;
  if (wanted !== 'auto' && !LENS_MODELS.includes(wanted))
    throw new InputError(`there is no lens model called ${wanted}. Use auto, ${LENS_MODELS.join(', ')}.`);
  if (size && corners.some(({ u, v }) => u > size[0] || v > size[1]))
    throw new InputError(
      `some corners lie outside an image of ${size.join(' by ')}. Check the size: the width comes first.`,
    );
  const { views, warnings } = usableViews(corners);
  conclude(findMistakes(views));
  const lenses = fitLensModels(views, options.skew !== false && views.length > 2, options.onProgress);
  const { fits, used } = lenses;
  const chosen = wanted === 'auto' ? plainestFit(fits) : fits[wanted];
  const { model } = chosen;
  const modelCheck = checkModel(chosen, lenses);
  const uncertainty = fixedBy(model, used, modelCheck);
  options.onProgress?.('fitting parts of the data');
  const relaxed = relax(chosen, used);
  const { sigmas: spread, repeats } = spreadOverViews(model, used);
  const formal = uncertainty.sigmas(model.lens).map((sigma) => sigma * Math.sqrt(repeats));
  const shifts = model.lens.values.map((value, i) =>
    relaxed.matters && formal[i] > 0 ? Math.abs(relaxed.model.lens.values[i] - value) : 0,
  );
  const sigmas = formal.map((sigma, i) => Math.hypot(Math.max(sigma, spread[i]), shifts[i]));
  const share = (values: number[]): number => shareOfFocal(model, values);
  const what = 'the camera matrix';
  const checks = [
    checkResidual(chosen),
    checkParts({
      what,
      formal: share(formal),
      spread: share(spread),
      tolerable: DOUBTFUL,
      show: percent,
      remedy: MORE_VIEWS,
    }),
    checkTarget(chosen, relaxed, lenses, share(shifts), DOUBTFUL),
    ...checkStructure(relaxed, used),
    leftOut('a bias of the corner finder, and a later change of focus or zoom'),
  ];
  // With the wrong model, the other checks would blame the views and the target for its errors.
  const judged = conclude([
    modelCheck,
    ...checkRejected(chosen, lenses),
    ...(modelCheck.verdict === 'good' ? checks : []),
  ]);
  const inflation = repeats * (Math.max(1, share(spread) / share(formal)) ** 2 || 1);
  const covariance = uncertainty.covariance(model.lens).map((entry) => entry * inflation);
  const byView = IndexLists.byKey(
    Int32Array.from(used, (corner) => model.viewOf[corner]),
    views.length,
  );
  return {
    camera: { ...model.camera, name: options.name ?? '0' },
    model: model.model,
    models: LENS_MODELS.map((name) => ({ model: name, rms: fits[name].rms })),
    sigmas: model.named(sigmas),
    rms: chosen.rms,
    corners: used.length,
    rejected: model.corners.length - used.length,
    views: views
      .map((_, view) => Array.from(byView.at(view), (index) => used[index]))
      .filter((own) => own.length > 0)
      .map((own) => describeView(model, own)),
    coverage: coverageOf(model, covariance, relaxed.matters ? relaxed.model : undefined, size),
    ...judged,
    warnings: [...warnings, ...doubtsOf(judged)],
  };
}

function usableViews(corners: readonly Corner[]): { views: Corner[][]; warnings: string[] } {
  if (!corners.every(({ position, u, v }) => [...position, u, v].every(Number.isFinite))) {
    throw new InputError('a corner has a coordinate that is not a finite number. Leave it out.');
  }
  const { names, numbers } = numberFrames(corners.map(({ view }) => view));
  const lists = IndexLists.byKey(numbers, names.length);
  const all = names.map((_, view) => Array.from(lists.at(view), (index) => corners[index]));
  const pointsOf = (view: Corner[]): Corner['position'][] => view.map(({ position }) => position);
  const isUsable = (view: Corner[]): boolean => view.length >= 4 && !nearlyOnOneLine(pointsOf(view));
  const views = all.filter(isUsable);
  const thin = names.filter((_, view) => !isUsable(all[view]));
  const warnings =
    thin.length > 0 ? [`view ${listNames(thin)} has under four corners, or all on one line, and is left out.`] : [];
  if (views.length < 2) {
    throw new NoAnswerError(
      `too few views: it takes two, each of four or more corners off one line, and there are ${views.length}. ${MORE_VIEWS}`,
    );
  }
  for (const view of views) {
    const [, width, thickness] = principalAxes(pointsOf(view)).spreads;
    if (thickness <= MOST_THICKNESS * width) continue;
    throw new InputError(`the target in view ${listNames([view[0].view])} is not flat. Check its x, y and z.`);
  }
  return { views, warnings };
}

const shareOfFocal = ({ lens }: CornerModel, sigmas: number[]): number =>
  Math.max(...sigmas.slice(0, PINHOLE_TERMS.length)) / lens.values[0];

/** The formal uncertainty. Throws if the corners fix no camera, with any advice about the model. */
function fixedBy(model: CornerModel, used: readonly number[], modelCheck: Reason): Uncertainty {
  const fail = (code: string, message: string): FailedVerdictError =>
    new FailedVerdictError([
      failed(code, message),
      ...(modelCheck.verdict === 'good' ? [] : [failed('model', modelCheck.message)]),
    ]);
  if (!(noiseOf(model) < MOST_NOISE * model.lens.values[0]))
    throw fail('residual', 'no camera fits the corners. Check that each point has the right x, y, z, u and v.');
  const uncertainty = new Uncertainty(model.problem(used));
  if (shareOfFocal(model, uncertainty.sigmas(model.lens)) < UNKNOWN && uncertainty.weakDirections().length === 0)
    return uncertainty;
  throw fail(
    'views',
    `the views do not fix the focal length and centre: they are too few, or too nearly parallel. ${MORE_VIEWS}`,
  );
}

function describeView(model: CornerModel, used: readonly number[]): CalibratedView {
  const observations = model.observations(used);
  const residual = new Float64Array(2);
  const corners = used.map((corner, index): CalibratedView['corners'][number] => {
    observations.evaluate(index, residual);
    return { u: model.corners[corner].u, v: model.corners[corner].v, error: [residual[0], residual[1]] };
  });
  const targetFromCamera = model.poses[model.viewOf[used[0]]].pose;
  return { view: model.corners[used[0]].view, targetFromCamera, rms: rms(model.errors(used)), corners };
}
