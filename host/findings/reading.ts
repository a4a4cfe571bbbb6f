// The core's counters as plain values, whether they come from a board's status line or from the core on the host.
import { DIODE_FIELDS, type LightCounters, SLOT_FIELDS } from '../../shared/lighthouse/light-counters.js';
import type { StationTable } from '../../shared/lighthouse/station.js';
import type { SolverCounters } from '../../shared/pose/solver-counters.js';
import type { BoardStatus, SlotReport } from '../model/board-messages.js';
import { describeStation } from '../model/core.js';
import type { ImuHealth } from '../model/imu.js';

/** A board's status is one. */
export type Reading = Pick<BoardStatus, 't' | 'stations' | 'counters'> &
  Partial<Pick<BoardStatus, 'gaps' | 'state'>> & { imu?: ImuHealth };

export interface CoreState {
  table: StationTable;
  light: LightCounters;
  solver: SolverCounters;
}

const rowsOf = (values: Int32Array, width: number): number[][] =>
  Array.from({ length: values.length / width }, (_, row) => [...values.subarray(row * width, (row + 1) * width)]);

function slotReports({ slots }: StationTable): SlotReport[] {
  return slots.flatMap((station, slot) => {
    if (station.version === 0) return [];
    const mode = station.mode < 0 ? undefined : station.mode;
    return { ...describeStation(station, station.key), slot, epoch: station.epoch, mode };
  });
}

export function readingOf(t: number, { table, light, solver }: CoreState): Reading {
  const counters = {
    totals: [...light.totals],
    diodes: rowsOf(light.diodes, DIODE_FIELDS),
    slots: rowsOf(light.slots, SLOT_FIELDS),
    outcome: solver.outcome,
    outcomes: [...solver.outcomes],
    usedHits: [...solver.usedHits],
    rejectedHits: [...solver.rejectedHits],
    rms: Array.from(solver.meanSquares, Math.sqrt),
    rejectedByDiode: [...solver.rejectedByDiode],
    seen: rowsOf(solver.seen, solver.rejectedByDiode.length),
  };
  return { t, stations: slotReports(table), counters };
}
