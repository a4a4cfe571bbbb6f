// The reasons behind a camera's verdict.
import { median, quantile } from '../../math/statistics.js';
import { add, distance, norm, subtract } from '../../math/vector.js';
import type { Corner, LensModel } from '../../model/camera-calibration.js';
import { listNames } from '../../solve/resection/names.js';
import { LEAST_NOISE } from '../../solve/resection/noise.js';
import { type Mistake, tryMistakes } from '../../solve/verdict/mistakes.js';
import { checkNoise, noisiestGroup, patternShare, residualsOf } from '../../solve/verdict/residuals.js';
import { doubtful, failed, good, type Reason } from '../../solve/verdict/verdict.js';
import { homographyMisfit } from './first-guess.js';
import { beats, type LensFit, type LensFits, plainestFit } from './lens-models.js';
import type { RelaxedFit } from './relaxed-fit.js';

/** A shorter focal length is not in pixels, but in a photodiode's metres or the like. */
const LEAST_PIXELS = 50;
/** What a corner finder leaves: a pixel, or these radians in a very fine image, or these where pixels are not the unit. */
const [FINE_NOISE, PLAIN_NOISE] = [5e-4, 2e-3];
/** Shares of the corners' reach: how well a homography fits a view through any lens, if its corners are in order. */
const HOMOGRAPHY_FITS = 0.02;
const MOST_REJECTED = 0.05;
const IMAGE_CELLS = 6;
/** Of the errors' power. */
const STRONG_PATTERN = 0.3;
/** Errors that differ from view to view show in the fits on parts, so they alone are no doubt until they rule. */
const RULING_PATTERN = 0.7;
const NOISY_VIEW = 4;

const MODEL_NAMES: Record<LensModel, string> = {
  radial: 'the radial model (k1, k2)',
  full: 'the full model (k1, k2, k3, p1, p2)',
  fisheye: 'the equidistant fisheye model (k1 to k4)',
};

export const percent = (share: number): string => `${Number((100 * share).toPrecision(2))} %`;
const inPixels = ({ model }: LensFit): boolean => model.lens.values[0] > LEAST_PIXELS;
const shower =
  (fit: LensFit) =>
  (error: number): string =>
    `${Number(error.toPrecision(3))}${inPixels(fit) ? ' px' : ''}`;

export function checkResidual(fit: LensFit): Reason {
  const [focal] = fit.model.lens.values;
  const expected = inPixels(fit) ? Math.max(1, FINE_NOISE * focal) : PLAIN_NOISE * focal;
  const remedy = 'Use sharp pictures of a flat, still target, all at one zoom and focus.';
  return checkNoise({ what: 'the RMS image error', found: fit.rms, expected, show: shower(fit), remedy });
}

export function checkModel(chosen: LensFit, { fits }: LensFits): Reason {
  const show = shower(chosen);
  const [name, others] = [MODEL_NAMES[chosen.model.model], Object.values(fits).filter((fit) => fit !== chosen)];
  if (others.some((other) => beats(other, chosen))) {
    const { model, rms } = plainestFit(fits);
    const better = `${MODEL_NAMES[model.model]} leaves ${show(rms)}. Use --model ${model.model}.`;
    return doubtful('model', `${name} leaves ${show(chosen.rms)}, but ${better}`);
  }
  const rest = others.map(({ model, rms }) => `${model.model} leaves ${show(rms)}`).join(' and ');
  return good('model', `${name} fits with ${show(chosen.rms)}, and no other is clearly better: ${rest}.`);
}

/** `shift` is how far the relaxed fit moves the focal lengths or the centre, as a share of the focal length. */
export function checkTarget(
  chosen: LensFit,
  relaxed: RelaxedFit,
  { fits }: LensFits,
  shift: number,
  tolerable: number,
): Reason | false {
  if (!relaxed.matters) return false;
  const [show, { bend, stretch }] = [shower(chosen), relaxed];
  const found = `with every lens term and the target's shape set free, the result moves by ${percent(shift)}, which the uncertainty includes.`;
  const isWarped = Object.values(fits).every((fit) => beats(relaxed, fit));
  const warp =
    ` The error then falls to ${show(relaxed.rms)}, with the target bent by ${percent(bend)} of its width and ` +
    `${percent(stretch)} out of square. Fix it to a stiff plate, and measure it both ways.`;
  const remedy = isWarped ? warp : shift > tolerable ? ' Add views, and check that the target is flat.' : '';
  return (shift > tolerable ? doubtful : good)('target', found + remedy);
}

export function checkRejected({ model }: LensFit, { used, misfits }: LensFits): (Reason | false)[] {
  const names = listNames(misfits.map((view) => model.views[view][0].view));
  const inSoundViews = model.viewOf.filter((view) => !misfits.includes(view)).length;
  const share = 1 - used.length / inSoundViews;
  return [
    misfits.length > 0 &&
      doubtful(
        'views',
        `view ${names} fits far worse than the others, and is left out. Check the order of its corners.`,
      ),
    share > MOST_REJECTED &&
      doubtful(
        'outliers',
        `${percent(share)} of the corners are outliers. Check that each row's u and v belong to its point.`,
      ),
  ];
}

/** On the relaxed fit, whose errors are what the stated uncertainty has not counted yet. */
export function checkStructure(relaxed: RelaxedFit, used: readonly number[]): (Reason | false)[] {
  const { model } = relaxed;
  if (relaxed.rms < LEAST_NOISE * model.lens.values[0]) return [];
  const [columns, rows] = (['u', 'v'] as const).map((axis) => {
    const places = used.map((corner) => model.corners[corner][axis]);
    const [low, high] = [quantile(places, 0), quantile(places, 1)];
    return places.map((place) =>
      Math.min(IMAGE_CELLS - 1, Math.floor((IMAGE_CELLS * (place - low)) / (high - low)) || 0),
    );
  });
  const residuals = residualsOf(model.observations(used));
  const viewOf = (index: number): number => model.viewOf[used[index]];
  const cellOf = (index: number): number => rows[index] * IMAGE_CELLS + columns[index];
  const overImage = patternShare(residuals, cellOf);
  const withinViews = patternShare(residuals, (index) => viewOf(index) * IMAGE_CELLS ** 2 + cellOf(index));
  const noisiest = noisiestGroup(model.errors(used), viewOf);
  const pattern = (share: number, where: string): string =>
    `${percent(share)} of the squared error follows a pattern ${where}.`;
  return [
    overImage > STRONG_PATTERN &&
      doubtful(
        'pattern',
        `${pattern(overImage, 'over the image')} No model describes this lens, or it looks through a window or a dome.`,
      ),
    withinViews > Math.max(STRONG_PATTERN, overImage) &&
      (withinViews > RULING_PATTERN ? doubtful : good)(
        'pattern',
        `${pattern(withinViews, 'within each view')} That comes of a target that moves or flexes, or of a focus that changes.`,
      ),
    !!noisiest &&
      noisiest.ratio > NOISY_VIEW &&
      doubtful(
        'views',
        `view ${listNames([model.views[noisiest.group][0].view])} has ${noisiest.ratio.toFixed(1)} times the error of the others. Leave it out if it is blurred.`,
      ),
  ];
}

/** The same view if its grid, which is listed row by row, had as many columns as it has rows. */
function withGridTurned(view: Corner[]): Corner[] {
  const origin = view[0].position;
  const along = subtract(view[1].position, origin);
  const columns = view.findIndex(({ position }, i) => distance(position, add(origin, along, i)) > norm(along) / 2);
  const rows = view.length / columns;
  if (columns < 2 || !Number.isInteger(rows)) return view;
  const down = subtract(view[columns].position, origin);
  return view.map((corner, i) => ({
    ...corner,
    position: add(add(origin, along, i % rows), down, Math.floor(i / rows)),
  }));
}

const MISTAKES: Mistake<readonly Corner[][]>[] = [
  {
    message:
      "the corners fit when the target's counts of rows and columns are swapped. Swap them where x and y are made.",
    undo: (views) => views.map(withGridTurned),
  },
];

export function findMistakes(views: readonly Corner[][]): Reason[] {
  const trial = { misfit: (tried: readonly Corner[][]) => median(homographyMisfit(tried)), fits: HOMOGRAPHY_FITS };
  return tryMistakes(views, MISTAKES, trial).map(({ message }) => failed('mistake', message));
}
