// How well an adjustment explains the light, and what the user should know about it.
import { NoAnswerError } from '../../errors.js';
import { median, rms } from '../../math/statistics.js';
import type { Adjustment } from './adjustment.js';
import type { Noise } from './noise.js';
import type { Frame } from './scene-model.js';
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

/** Real recordings, even of a deck swung on a stick, left up to 0.6 mrad and lost up to 2.5 % of their sweeps. */
const WORST_SHARED_NOISE = 4e-3;
const LOST_SHARE = { notable: 0.05, worst: 0.25 };

/** Of the variances of the worst and the best quarter of the walk. */
const UNEVEN_RATIO = 25;

/** When a station moves, the frames on one side of that instant follow it, and their diodes no longer fit. */
function isUneven(frames: Frame[]): boolean {
  const quarters = [0, 1, 2, 3].map((quarter) =>
    median(frames.filter((_, i) => Math.floor((4 * i) / frames.length) === quarter).map(({ roughness }) => roughness)),
  );
  return Math.max(...quarters) > UNEVEN_RATIO * Math.min(...quarters);
}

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
export function judgeFit(walk: Walk, { model, linked, noise, sweeps, offeredSweeps }: Adjustment): string[] {
  const warnings = linked
    .filter((station) => !walk.stations[station].calibration)
    .map(
      (station) =>
        `the factory calibration of station ${stationName(walk.stations[station])} is not known, which can cost ` +
        'centimetres. Record for 20 s or more, or give a stations file that has it.',
    );
  const lost = 1 - sweeps.length / offeredSweeps;
  const evidence = `${(lost * 100).toFixed(0)} % of the sweeps fit no pose`;
  const remedy = 'Record again with no station moving, and cover mirrors and glass.';
  if (noise.shared > WORST_SHARED_NOISE || lost > LOST_SHARE.worst) {
    const left = `${evidence}, and the rest fit to ${(noise.shared * 1e3).toFixed(1)} mrad`;
    throw new NoAnswerError(
      `no geometry explains the light: ${left}${warnings[0] ? `; ${warnings[0]}` : `. ${remedy}`}`,
    );
  }
  const doubt = lost > LOST_SHARE.notable ? evidence : isUneven(model.frames) && 'the fit changes greatly over time';
  return doubt ? [...warnings, `${doubt}, so the result may hold for only part of the walk. ${remedy}`] : warnings;
}
