// The usual mistakes in input files. Each is undone and the fit tried again, so that only what fitted is advised.
import { NoAnswerError } from '../../errors.js';
import type { Pose } from '../../math/pose.js';

export interface Mistake<Input> {
  /** What is wrong, and its remedy. */
  message: string;
  undo(input: Input): Input;
}

export interface Trial<Input> {
  /** A size of the residual, with no square in it. It may throw NoAnswerError. */
  misfit(input: Input): number;
  /** The largest misfit that counts as fitting. */
  fits: number;
}

/** Undoing a mistake must fit this many times better than the input as given. */
const CLEAR_GAIN = 2;

/** The mistakes that explain the input, the best first. There are several when the data cannot tell them apart. */
export function tryMistakes<Input, Kind extends Mistake<Input>>(
  given: Input,
  mistakes: readonly Kind[],
  trial: Trial<Input>,
): Kind[] {
  const misfitOf = (input: Input): number => {
    try {
      const misfit = trial.misfit(input);
      return Number.isNaN(misfit) ? Infinity : misfit;
    } catch (error) {
      if (error instanceof NoAnswerError) return Infinity;
      throw error;
    }
  };
  const asGiven = misfitOf(given);
  const fitting = mistakes
    .map((mistake) => ({ mistake, misfit: misfitOf(mistake.undo(given)) }))
    .filter(({ misfit }) => misfit <= trial.fits && misfit * CLEAR_GAIN < asGiven)
    .sort((a, b) => a.misfit - b.misfit);
  return fitting.filter(({ misfit }) => misfit <= CLEAR_GAIN * fitting[0].misfit).map(({ mistake }) => mistake);
}

export const LENGTH_UNITS = [
  { name: 'millimetres', metres: 1e-3 },
  { name: 'centimetres', metres: 1e-2 },
  { name: 'inches', metres: 0.0254 },
  { name: 'feet', metres: 0.3048 },
] as const;

/** The unit of lengths that are `factor` times what they should be in metres, give or take a share. */
export const unitOfFactor = (factor: number, share = 0.15): (typeof LENGTH_UNITS)[number] | undefined =>
  LENGTH_UNITS.find(({ metres }) => Math.abs(Math.log(factor * metres)) < share);

/** Puts right a pose whose quaternion was written x, y, z, w and read as w, x, y, z. */
export const withScalarLast = ([x, y, z, qx, qy, qz, qw]: Pose): Pose => [x, y, z, qw, qx, qy, qz];

/** The same motion with one axis reversed in both frames, as between left-handed and right-handed conventions. */
export const mirrored = (pose: Pose, axis: number): Pose =>
  pose.map((value, i) => (i === axis || (i > 3 && i !== axis + 4) ? -value : value)) as Pose;
