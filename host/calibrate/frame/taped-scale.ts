// The factor by which measured distances between marks exceed the tracked ones.
import { InputError } from '../../errors.js';
import { MILLIMETRE } from '../../math/units.js';
import { distance } from '../../math/vector.js';
import { doubtful, good, type Reason } from '../../solve/verdict/verdict.js';
import { checkTape, DIODE_SCALE_SIGMA, TAPE_SIGMA } from '../lighthouse/scale.js';
import { showLength, showPercent } from '../lighthouse/show.js';
import type { Mark } from './rests.js';

/** Marks are numbered from 1. */
export interface KnownDistance {
  from: number;
  to: number;
  metres: number;
}

export interface TapedScale {
  factor: number;
  /** As a share. */
  sigma: number;
  reasons: (Reason | undefined)[];
}

const MOST_SIGMAS = 4;
const SHORTEST = 10 * MILLIMETRE;

function measured(marks: Mark[], { from, to, metres }: KnownDistance) {
  const [a, b] = [marks[from - 1], marks[to - 1]];
  const name = `the distance from mark ${from} to mark ${to}`;
  if (!a || !b || a === b)
    throw new InputError(`${name} is given, but the marks are numbered from 1 to ${marks.length}. Name two of them.`);
  const tracked = Math.max(distance(a.position, b.position), SHORTEST);
  return { name, metres, tracked, sigma: Math.sqrt((a.sigma ** 2 + b.sigma ** 2) / 3 + TAPE_SIGMA ** 2) };
}

/** Weighted least squares. Each distance counts as independent of the others. */
export function tapedScale(marks: Mark[], distances: readonly KnownDistance[]): TapedScale {
  const lengths = distances.map((known) => measured(marks, known));
  const reasons = lengths.map(({ name, metres, tracked, sigma }) =>
    checkTape(name, metres, tracked, Math.hypot(sigma, DIODE_SCALE_SIGMA * tracked)),
  );
  const sum = (of: (length: (typeof lengths)[number]) => number): number =>
    lengths.reduce((total, length) => total + of(length) / length.sigma ** 2, 0);
  const weight = sum(({ tracked }) => tracked ** 2);
  const factor = sum(({ tracked, metres }) => tracked * metres) / weight;
  const misfit = sum(({ tracked, metres }) => (metres - factor * tracked) ** 2) / Math.max(lengths.length - 1, 1);
  const sigma = Math.sqrt(Math.max(misfit, 1) / weight);
  const worst = Math.max(...lengths.map(({ tracked, metres }) => Math.abs(metres - factor * tracked)));
  const known = `the distances give the scale to ${showPercent(sigma)}`;
  if (misfit > MOST_SIGMAS ** 2)
    reasons.push(
      doubtful('scale', `no one scale fits the distances: one is left ${showLength(worst)} out. Measure them again.`),
    );
  else if (sigma > DIODE_SCALE_SIGMA)
    reasons.push(doubtful('scale', `${known}, and the diode spacing usually does better. Measure a longer one.`));
  else reasons.push(good('scale', `${known}.`));
  return { factor, sigma, reasons };
}
