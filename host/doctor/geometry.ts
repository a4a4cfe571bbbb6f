// What single views of the rig say, where the counters cannot: which diodes or stations are at fault.
import type { StationTable } from '../../shared/lighthouse/station.js';
import { positionOf } from '../math/pose.js';
import { median } from '../math/statistics.js';
import { norm } from '../math/vector.js';
import type { Problem, StationReport } from '../model/diagnosis.js';
import type { RigDescription } from '../model/tracking.js';
import type { Moment } from './moments.js';
import { findMovedStations } from './station-agreement.js';
import { diodesInBoth, ViewFitter } from './view-fitter.js';
import { findSwappedDiodes } from './wiring.js';

export interface Geometry {
  /** By slot. */
  fits: Pick<StationReport, 'rms' | 'range'>[];
  problems: Problem[];
}

export function examineGeometry(table: StationTable, rig: RigDescription, sampled: readonly Moment[]): Geometry {
  const fitter = new ViewFitter(rig, table);
  const moments = sampled.map((views) =>
    views.filter((view) => view.epoch === table.slots[view.slot].epoch && diodesInBoth(view).length >= 4),
  );
  const solved = moments.map((views) =>
    views.flatMap((view) => {
      const { solution } = fitter.fit(view);
      return solution ? { slot: view.slot, ...solution } : [];
    }),
  );
  const fits = table.slots.map((_, slot) => {
    const own = solved.flat().filter((fit) => fit.slot === slot);
    if (own.length === 0) return {};
    const ranges = own.map(({ stationFromRig }) => norm(positionOf(stationFromRig)));
    return { rms: median(own.map(({ rms }) => rms)), range: median(ranges) };
  });
  const swapped = findSwappedDiodes(fitter, moments.flat());
  return { fits, problems: swapped ? [swapped] : [...findMovedStations(table, rig, solved)] };
}
