// How well an adjustment explains the light, and what the user should know about it.
import { NoAnswerError } from '../../errors.js';
import { rms } from '../../math/statistics.js';
import type { Adjustment } from './adjustment.js';
import type { Noise } from './noise.js';
import { stationName, type Walk } from './walk.js';

export interface Residual {
  time: number;
  /** The index in `Walk.stations`. */
  station: number;
  sensor: number;
  /** Measured less predicted. */
  angle: number;
}

export interface FitSummary {
  /** Of the angles that were used. */
  rms: number;
  /** The standard deviations of a hit's own error, and of the one that all hits of a sweep share. */
  noise: Noise;
  moments: number;
  hits: number;
  /** Hits of those moments that were taken for reflections or stray light. */
  rejected: number;
}

/** Real recordings of the right rig left 0.1 to 0.6 mrad. */
const WORST_SHARED_NOISE = 4e-3;
const MOST_REJECTED_SHARE = 0.2;

export function residualsIn({ model, sweeps }: Adjustment): Residual[] {
  return sweeps.flatMap((chosen) =>
    model.residualsOf(chosen).map((angle, i) => {
      const { time, sensor } = chosen.hits[i];
      return { time, station: chosen.sweep.station, sensor, angle };
    }),
  );
}

export function summarizeFit({ model, noise }: Adjustment, residuals: Residual[]): FitSummary {
  const offered = model.frames.flatMap(({ moment }) => moment.sweeps).reduce((sum, { hits }) => sum + hits.length, 0);
  const hits = residuals.length;
  return {
    rms: rms(residuals.map(({ angle }) => angle)),
    noise,
    moments: model.frames.length,
    hits,
    rejected: offered - hits,
  };
}

/** Throws when the fit is no answer, and otherwise gives warnings. */
export function judgeFit(walk: Walk, linked: number[], { noise, hits, rejected }: FitSummary): string[] {
  const warnings = linked
    .filter((station) => !walk.stations[station].calibration)
    .map(
      (station) =>
        `the factory calibration of station ${stationName(walk.stations[station])} is not known, which can cost ` +
        'centimetres. Record for 20 s or more, or give a stations file that has it.',
    );
  if (noise.shared > WORST_SHARED_NOISE) {
    const remedy = warnings[0] ?? 'Record again, with no station moving, and check the rig.';
    throw new NoAnswerError(
      `no geometry explains the light: ${(noise.shared * 1e3).toFixed(0)} mrad is left; ${remedy}`,
    );
  }
  const share = rejected / (hits + rejected);
  if (share > MOST_REJECTED_SHARE) {
    warnings.push(
      `${(share * 100).toFixed(0)} % of the hits fit no pose. Cover mirrors and glass, and check that no station moved.`,
    );
  }
  return warnings;
}
