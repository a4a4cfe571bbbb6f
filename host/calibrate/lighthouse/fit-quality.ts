// How well an adjustment explains the light, and what the user should know about it.

import { rms } from '../../math/statistics.js';
import { checkNoise } from '../../solve/verdict/residuals.js';
import { doubtful, failed, type Reason } from '../../solve/verdict/verdict.js';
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

/** Real recordings, even of a deck swung on a stick, left up to 0.6 mrad and lost up to 2.5 % of their sweeps. */
const SHARED_NOISE = { notable: 1e-3, worst: 4e-3 };
/** Real diodes at rest gave 30 to 43 urad, and those of a jerked headset 150. */
const NOTABLE_OWN_NOISE = 3e-4;
const LOST_SHARE = { notable: 0.05, worst: 0.25 };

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

const microradians = (angle: number): string => `${(angle * 1e6).toFixed(0)} urad`;

/** The reasons that both calibrations share. */
export function checkFit(walk: Walk, { linked, noise, sweeps, offeredSweeps }: Adjustment): Reason[] {
  const uncalibrated = linked.map((station) => walk.stations[station]).filter(({ calibration }) => !calibration);
  const missing = `the factory calibration of station ${uncalibrated.map(stationName).join(' and ')} is not known`;
  const listen = 'Record for 20 s or more, or give a stations file that has it.';
  const again = 'Record again with gentler moves, no station moving, and mirrors and glass covered.';
  const remedy = uncalibrated.length > 0 ? `The likely cause is that ${missing}. ${listen}` : again;
  const lost = 1 - sweeps.length / offeredSweeps;
  const evidence = `${(lost * 100).toFixed(0)} % of the sweeps fit no pose`;
  return [
    lost > LOST_SHARE.worst
      ? failed('pattern', `no geometry explains the light: ${evidence}. ${remedy}`)
      : lost > LOST_SHARE.notable &&
        doubtful('pattern', `${evidence}, so the result may hold for only part of the walk. ${again}`),
    uncalibrated.length > 0 && doubtful('uncalibrated', `${missing}, which can cost centimetres. ${listen}`),
    checkNoise({
      what: 'the error that the hits of a sweep share',
      found: noise.shared,
      expected: SHARED_NOISE.notable,
      hopeless: SHARED_NOISE.worst,
      show: microradians,
      remedy,
    }),
    checkNoise({
      what: "each hit's own error",
      found: noise.own,
      expected: NOTABLE_OWN_NOISE,
      show: microradians,
      remedy: 'Move the rig more gently, keep fingers and cables off its diodes, and check that it is rigid.',
    }),
  ].filter((reason) => !!reason);
}
