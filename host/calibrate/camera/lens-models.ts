// Fits every lens model to the same corners, so that they can be compared.
import { median, rms } from '../../math/statistics.js';
import type { Corner, LensModel } from '../../model/camera-calibration.js';
import { IndexLists } from '../../solve/index-lists.js';
import { cauchy } from '../../solve/least-squares/loss.js';
import { LEAST_NOISE } from '../../solve/resection/noise.js';
import { OUTLIER_SIGMAS, outlierLimit, robustSigma } from '../../solve/robust-noise.js';
import { CornerModel, LENS_TERMS, PINHOLE_TERMS, type Term } from './corner-model.js';
import { fisheyeGuesses, pinholeGuess } from './first-guess.js';

const ROBUST_ROUNDS = 3;
/** A model with more terms, or of a rarer kind, is taken only if it leaves this share of the error or less. */
export const CLEARLY_BETTER = 0.9;

export interface LensFit {
  model: CornerModel;
  /** Over the corners that are used. */
  rms: number;
}

export interface LensFits {
  fits: Record<LensModel, LensFit>;
  /** The corners that some model explains. A poor model cannot look good by rejecting the edge of the image. */
  used: number[];
  /** The views that none explains. */
  misfits: number[];
}

const allOf = ({ corners }: CornerModel): number[] => corners.map((_, corner) => corner);

/** Of one coordinate. */
export const noiseOf = (model: CornerModel): number =>
  Math.max(robustSigma(model.errors(allOf(model)), 2), LEAST_NOISE * Math.abs(model.lens.values[0]));

/** The higher terms wait for the last round, since from a poor start they would bend to fit it. */
function fitRobustly(model: CornerModel, pinhole: readonly Term[]): CornerModel {
  for (let round = 1; round <= ROBUST_ROUNDS; round++) {
    model.free([...pinhole, ...LENS_TERMS[round < ROBUST_ROUNDS ? 'radial' : model.model]]);
    model.fit(allOf(model), cauchy(OUTLIER_SIGMAS * noiseOf(model)));
  }
  return model;
}

function startFisheye(views: readonly Corner[][]): CornerModel {
  const tried = fisheyeGuesses(views).map((start) => {
    const model = new CornerModel(views, 'fisheye', start);
    return { model, error: median(model.errors(allOf(model))) || Infinity };
  });
  return tried.reduce((best, next) => (next.error < best.error ? next : best)).model;
}

/** The corners that are no outliers, in the views that are no outliers as a whole. */
function inliersOf(model: CornerModel, noise: number): number[] {
  const lists = IndexLists.byKey(Int32Array.from(model.viewOf), model.poses.length);
  return model.poses.flatMap((_, view) => {
    const corners = Array.from(lists.at(view));
    const errors = model.errors(corners);
    const limit = outlierLimit(errors, noise);
    return robustSigma(errors, 2) > 2 * OUTLIER_SIGMAS * noise ? [] : corners.filter((_, i) => errors[i] <= limit);
  });
}

export function fitLensModels(
  views: readonly Corner[][],
  skew: boolean,
  onProgress?: (text: string) => void,
): LensFits {
  const pinhole: readonly Term[] = skew ? [...PINHOLE_TERMS, 'skew'] : PINHOLE_TERMS;
  const begin = (model: CornerModel): CornerModel => {
    onProgress?.(`fitting the ${model.model} model`);
    return fitRobustly(model, pinhole);
  };
  const radial = begin(new CornerModel(views, 'radial', pinholeGuess(views)));
  const models = [radial, begin(new CornerModel(views, 'full', radial.state)), begin(startFisheye(views))];
  const noise = Math.min(...models.map(noiseOf).filter(Number.isFinite));
  const used = [...new Set(models.flatMap((model) => inliersOf(model, noise)))].sort((a, b) => a - b);
  const seen = new Set(used.map((corner) => radial.viewOf[corner]));
  const misfits = views.flatMap((_, view) => (seen.has(view) ? [] : [view]));
  const [first, second, third] = models.map((model) => {
    for (const view of misfits) model.poses[view].hold();
    model.fit(used);
    return { model, rms: rms(model.errors(used)) };
  });
  return { fits: { radial: first, full: second, fisheye: third }, used, misfits };
}

/** Whether one fit is clearly better than another. Errors of rounding do not count. */
export const beats = (one: LensFit, other: LensFit): boolean =>
  one.rms < CLEARLY_BETTER * other.rms && other.rms > LEAST_NOISE * Math.abs(other.model.lens.values[0]);

/** The plainest model that no other clearly beats. */
export function plainestFit({ radial, full, fisheye }: LensFits['fits']): LensFit {
  const fits = [radial, fisheye, full];
  return fits.find((fit) => !fits.some((other) => beats(other, fit))) ?? radial;
}
