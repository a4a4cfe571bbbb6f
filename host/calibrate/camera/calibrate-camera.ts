// Intrinsics and radial distortion from views of a flat target, as Wetzstein and Lanman's appendix A outlines:
// homographies give a start, and then all poses and the intrinsics are adjusted together.
import { InputError, NoAnswerError } from '../../errors.js';
import { identityPose } from '../../math/pose.js';
import { rms } from '../../math/statistics.js';
import type { CalibratedView, CameraCalibration, CameraOptions, Corner } from '../../model/camera-calibration.js';
import { IndexLists } from '../../solve/index-lists.js';
import { cauchy, type Loss } from '../../solve/least-squares/loss.js';
import { type Problem, residualLengths } from '../../solve/least-squares/problem.js';
import { solve } from '../../solve/least-squares/solve.js';
import { Uncertainty } from '../../solve/least-squares/uncertainty.js';
import { nearlyOnOneLine, principalAxes } from '../../solve/principal-axes.js';
import type { Intrinsics } from '../../solve/resection/camera.js';
import { listNames, numberFrames } from '../../solve/resection/names.js';
import { LEAST_NOISE } from '../../solve/resection/noise.js';
import { OUTLIER_SIGMAS, outlierLimit, robustSigma } from '../../solve/robust-noise.js';
import { CornerModel, intrinsicsOf, SKEW_INDEX } from './corner-model.js';
import { firstGuess } from './first-guess.js';

/** A target may be this thick, as a share of its width, and still give homographies good enough to start from. */
const MOST_THICKNESS = 0.1;
/** Standard deviations of the focal lengths and centre, as shares of the focal length, that are warned of and refused. */
const [DOUBTFUL, UNKNOWN] = [0.01, 0.05];
/** In radians. No corner finder is this bad. */
const MOST_NOISE = 0.02;
const ROBUST_ROUNDS = 3;
const MORE_VIEWS = 'Add views with the target tilted by 20 to 45 degrees about different axes, filling the image.';

/** Throws NoAnswerError, with the cause, when the views cannot tell the intrinsics. */
export function calibrateCamera(corners: readonly Corner[], options: CameraOptions = {}): CameraCalibration {
  const { views, warnings } = usableViews(corners);
  const guess = firstGuess(views);
  const model = new CornerModel(views, guess.intrinsics, guess.poses);
  if (options.skew === false || views.length < 3) model.lens.hold([SKEW_INDEX]);
  const fit = (used: readonly number[], loss?: Loss): Problem => {
    const problem = { observations: [model.observations(used, loss)], frames: model.poses };
    solve(problem, { onProgress: (step) => options.onProgress?.(`adjusting: step ${step}`) });
    return problem;
  };
  const all = model.viewOf.map((_, corner) => corner);
  const noise = (): number =>
    Math.max(robustSigma(residualLengths(model.observations(all)), 2), LEAST_NOISE * guess.intrinsics.fx);
  for (let round = 0; round < ROBUST_ROUNDS; round++) fit(all, cauchy(OUTLIER_SIGMAS * noise()));
  const { kept, misfits } = soundCorners(model, noise());
  const problem = fit(kept.flat());
  const intrinsics = intrinsicsOf(model.lens.values);
  if (!(noise() < MOST_NOISE * intrinsics.fx)) {
    throw new NoAnswerError('no camera fits the corners. Check that each point has the right x, y, z, u and v.');
  }
  const sigmas = checkedSigmas(problem, model, warnings);
  if (misfits.length > 0) {
    const names = listNames(misfits.map((view) => views[view][0].view));
    warnings.push(`view ${names} fits far worse than the others, and is left out. Check the order of its corners.`);
  }
  const errors = residualLengths(problem.observations[0]);
  const flat = views.flat();
  return {
    camera: { name: options.name ?? '0', ...intrinsics, rigFromCamera: identityPose() },
    sigmas,
    rms: rms(errors),
    corners: errors.length,
    rejected: all.length - errors.length,
    views: kept.filter((used) => used.length > 0).map((used) => describeView(model, flat, used)),
    warnings,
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

/** Each view's corners that are not wild, and the views that are wild as a whole. */
function soundCorners(model: CornerModel, noise: number): { kept: number[][]; misfits: number[] } {
  const lists = IndexLists.byKey(Int32Array.from(model.viewOf), model.poses.length);
  const kept = model.poses.map((_, view) => {
    const corners = Array.from(lists.at(view));
    const errors = residualLengths(model.observations(corners));
    const limit = outlierLimit(errors, noise);
    return robustSigma(errors, 2) > 2 * OUTLIER_SIGMAS * noise ? [] : corners.filter((_, i) => errors[i] <= limit);
  });
  const misfits = kept.flatMap((corners, view) => (corners.length > 0 ? [] : [view]));
  for (const view of misfits) model.poses[view].hold();
  return { kept, misfits };
}

function checkedSigmas(problem: Problem, { lens }: CornerModel, warnings: string[]): Intrinsics {
  const uncertainty = new Uncertainty(problem);
  const sigmas = uncertainty.sigmas(lens);
  const share = Math.max(...sigmas.slice(0, SKEW_INDEX)) / lens.values[0];
  if (!(share < UNKNOWN) || uncertainty.weakDirections().length > 0) {
    throw new NoAnswerError(
      `the views do not fix the focal length and centre: they are too few, or too nearly parallel. ${MORE_VIEWS}`,
    );
  }
  if (share > DOUBTFUL) {
    warnings.push(`the focal length and centre are only good to ${(100 * share).toPrecision(2)} %. ${MORE_VIEWS}`);
  }
  return intrinsicsOf(sigmas);
}

function describeView(model: CornerModel, all: readonly Corner[], used: readonly number[]): CalibratedView {
  const observations = model.observations(used);
  const residual = new Float64Array(2);
  const corners = used.map((corner, index): CalibratedView['corners'][number] => {
    observations.evaluate(index, residual);
    return { u: all[corner].u, v: all[corner].v, error: [residual[0], residual[1]] };
  });
  const targetFromCamera = model.poses[model.viewOf[used[0]]].pose;
  return { view: all[used[0]].view, targetFromCamera, rms: rms(residualLengths(observations)), corners };
}
