// What single views of the rig say, where the counters cannot: whether the light, the rig or a station is at fault.
import type { StationTable } from '../../../shared/lighthouse/station.js';
import { positionOf } from '../../math/pose.js';
import { median, quantile } from '../../math/statistics.js';
import { MILLIMETRE } from '../../math/units.js';
import { norm } from '../../math/vector.js';
import { describeStation } from '../../model/core.js';
import type { Problem, StationReport } from '../../model/diagnosis.js';
import type { RigDescription } from '../../model/tracking.js';
import { timingJitter } from '../light-findings.js';
import { betterStation, MUCH_MORE } from '../pose-findings.js';
import { type Steps, stepwise } from '../steps.js';
import { type Moment, tailsOf, type View } from './moments.js';
import { rigSpan } from './sighting-pairs.js';
import { findDisagreement } from './station-agreement.js';
import { diodesInBoth, type ViewFit, ViewFitter } from './view-fitter.js';
import { findSwappedDiodes } from './wiring.js';

export interface Geometry {
  /** By slot. */
  fits: Pick<StationReport, 'rms' | 'range'>[];
  problems: Problem[];
}

type FittedView = View & ViewFit & { t: number };

const FEWEST_VIEWS = 5;
/** Motion only adds to the noise and the misfit of a view, so the calmer views are the ones to trust. */
const CALM_SHARE = 0.25;
/** Real light has up to 70 urad. A view with more than this is of a rig that turns too fast to be interpolated. */
const MOST_NOISE = 3e-4;
/** From their better station, real rigs misfit by up to 170 urad, or 0.3 % of their size. */
const MOST_MISFIT = 2.5e-4;
const MOST_MISFIT_SHARE = 0.005;
/** A station also serves much better if it sees the rig nearly as often from this much nearer. */
const NEARLY_AS_OFTEN = 0.8;
const MUCH_NEARER = 2;

const rangeOf = (views: readonly FittedView[]): number =>
  median(views.flatMap(({ solution }) => (solution ? norm(positionOf(solution.stationFromRig)) : [])));

/** The views of each station that has enough. */
const bySlot = (views: readonly FittedView[]): FittedView[][] =>
  [...new Set(views.map(({ slot }) => slot))]
    .map((own) => views.filter(({ slot }) => slot === own))
    .filter((own) => own.length >= FEWEST_VIEWS);

function findJitter(views: readonly View[]): Problem | undefined {
  const noises = views.flatMap(({ noise }) => noise ?? []);
  const noise = quantile(noises, CALM_SHARE);
  if (noises.length < FEWEST_VIEWS || noise <= MOST_NOISE) return undefined;
  return timingJitter(
    `the angles scatter by ${(median(noises) * 1e6).toFixed(0)} urad from sweep to sweep, where 40 is usual`,
  );
}

/** A rig of the wrong shape fits no station's view, and fits it equally ill from one sweep to the next. */
function findMisshapen({ rig, table }: ViewFitter, views: readonly FittedView[]): Problem | undefined {
  const stations = bySlot(views.filter(({ solution }) => solution)).map((own) => {
    const misfit = quantile(
      own.map((view) => view.misfit),
      CALM_SHARE,
    );
    return { misfit, metres: misfit * rangeOf(own), calibrated: table.slots[own[0].slot].calibrated };
  });
  const isPoor = stations.every(
    ({ misfit, metres }) => misfit > MOST_MISFIT && metres > MOST_MISFIT_SHARE * rigSpan(rig),
  );
  if (stations.length === 0 || !isPoor) return undefined;
  const millimetres = (Math.min(...stations.map(({ metres }) => metres)) / MILLIMETRE).toFixed(1);
  const cause = stations.some(({ calibrated }) => calibrated)
    ? 'A diode is probably out of place or half shaded. Check --rig against the rig, or run pharos calibrate rig.'
    : "The stations' factory calibration is missing, which may be the cause: give a stations file that has it. Then check --rig against the rig.";
  return {
    code: 'poor-fit',
    message: `The light is steady, but misses the diodes by about ${millimetres} mm. ${cause}`,
  };
}

function findBetterStation(table: StationTable, views: readonly FittedView[], world: number): Problem | undefined {
  const solved = views.filter(({ solution }) => solution);
  const own = solved.filter(({ slot }) => slot === world);
  const describe = (slot: number) => describeStation(table.slots[slot], table.slots[slot].key);
  for (const other of bySlot(solved).sort((a, b) => b.length - a.length)) {
    const [better, worse] = [other[0].slot, world].map(describe);
    if (other.length > MUCH_MORE * own.length + FEWEST_VIEWS)
      return betterStation(
        better,
        worse,
        `it sees four diodes in ${other.length} of the moments sampled, against ${own.length}`,
      );
    if (other.length > NEARLY_AS_OFTEN * own.length && rangeOf(other) * MUCH_NEARER < rangeOf(own))
      return betterStation(
        better,
        worse,
        `it is ${rangeOf(other).toFixed(1)} m from the rig, against ${rangeOf(own).toFixed(1)} m`,
      );
  }
  return undefined;
}

/** `world` is the slot of the station that became the world by chance, if one did. */
export function* examineGeometry(
  table: StationTable,
  rig: RigDescription,
  sampled: readonly Moment[],
  world?: number,
): Steps<Geometry> {
  const fitter = new ViewFitter(rig, table);
  const moments = yield* stepwise(sampled, ({ t, views }) =>
    views
      .filter((view) => view.epoch === table.slots[view.slot].epoch && diodesInBoth(view).length >= 4)
      .map((view): FittedView => ({ t, ...view, ...fitter.fit(view) })),
  );
  const views = moments.flat();
  const calm = moments.map((seen) => seen.filter(({ noise = 0 }) => noise < MOST_NOISE));
  const fits = table.slots.map((_, slot) => {
    const own = views.filter((view) => view.slot === slot);
    const residuals = own.flatMap(({ solution }) => solution?.rms ?? []);
    return residuals.length > 0 ? { rms: median(residuals), range: rangeOf(own) } : {};
  });
  const sightings = calm.map((seen) =>
    seen.flatMap((view) => (view.solution ? { ...view, ...view.solution, diodes: diodesInBoth(view) } : [])),
  );
  // Each of these would also show as all that follow it, so only the first is told.
  const misfit =
    findJitter(sampled.flatMap((moment) => moment.views)) ??
    (yield* findSwappedDiodes(fitter, calm.flat())) ??
    tailsOf(calm.flat()).flatMap((tail) => findMisshapen(fitter, tail) ?? [])[0] ??
    (yield* findDisagreement(table, rig, sightings));
  const better = world === undefined ? undefined : findBetterStation(table, views, world);
  return { fits, problems: [misfit, better].flatMap((problem) => problem ?? []) };
}
