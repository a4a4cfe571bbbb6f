// What happened between two readings of the counters, by name.
import * as field from '../../shared/lighthouse/light-counters.js';
import {
  OUTCOME_FEW_DIODES,
  OUTCOME_FIX,
  OUTCOME_POOR_FIT,
  OUTCOME_ROUGH,
  OUTCOME_SETTLING,
  OUTCOME_UNPLACED,
} from '../../shared/pose/solver-counters.js';
import type { BoardCounters, SlotReport } from '../model/board-messages.js';
import type { Reading } from './reading.js';

export interface DiodeTally {
  diode: number;
  pulses: number;
  syncs: number;
  hits: number;
  hitTicks: number;
  doubleHits: number;
  lostEdges: number;
  overlong: number;
}

export interface StationTally {
  station: SlotReport;
  syncs: number;
  lostSyncs: number;
  sweeps: number;
  goodFrames: number;
  badFrames: number;
  /** All that its sweeps made, with or without a place in the world. */
  hits: number;
  usedHits: number;
  rejectedHits: number;
}

export interface Tally {
  seconds: number;
  diodes: DiodeTally[];
  /** Those that were in sight. */
  stations: StationTally[];
  strays: number;
  /** Pulses that were out of order, that fell outside any sweep, and that came after theirs. */
  stale: number;
  outside: number;
  late: number;
  framingLosses: number;
  captureGaps: number;
  /** Sweeps by outcome. */
  fixes: number;
  fewDiodes: number;
  poorFits: number;
  rough: number;
  settling: number;
  unplaced: number;
}

/** Dense random flashes fall into a rhythm now and then, but for less than this share of them. */
const CHANCE_SHARE = 0.05;

export const share = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

export const total = <Key extends string>(rows: readonly Record<Key, number>[], key: Key): number =>
  sum(rows.map((row) => row[key]));

/** The sweeps of stations that have a place in the world frame. */
export const usableSweeps = ({ fixes, fewDiodes, poorFits, rough, settling }: Tally): number =>
  fixes + fewDiodes + poorFits + rough + settling;

/** Without `before`, or if the board has restarted since, the counts are those from the start. */
const baseOf = (after: Reading, before?: Reading): Reading | undefined =>
  before && before.t <= after.t ? before : undefined;

/** Gives by how much any one counter has grown. */
export const counterOf =
  (after: Reading, before?: Reading) =>
  (pick: (counters: BoardCounters) => number | undefined): number => {
    const [end, start] = [after, baseOf(after, before)].map(
      (reading) => (reading?.counters && pick(reading.counters)) ?? 0,
    );
    return (end - start) >>> 0;
  };

export function tallyOf(after: Reading, before?: Reading): Tally {
  const base = baseOf(after, before);
  const count = counterOf(after, before);
  const diodes = (after.counters?.diodes ?? []).map((_, diode) => {
    const of = (at: number): number => count((counters) => counters.diodes[diode]?.[at]);
    return {
      diode,
      pulses: of(field.DIODE_PULSES),
      syncs: of(field.DIODE_SYNCS),
      hits: of(field.DIODE_HITS),
      hitTicks: of(field.DIODE_HIT_TICKS),
      doubleHits: of(field.DIODE_DOUBLE_HITS),
      lostEdges: of(field.DIODE_LOST_EDGES),
      overlong: of(field.DIODE_OVERLONG),
    };
  });
  const stations = after.stations.map((station) => {
    const of = (at: number): number => count((counters) => counters.slots[station.slot]?.[at]);
    return {
      station,
      syncs: of(field.SLOT_SYNCS),
      lostSyncs: of(field.SLOT_LOST_SYNCS),
      sweeps: of(field.SLOT_SWEEPS),
      goodFrames: of(field.SLOT_GOOD_FRAMES),
      badFrames: of(field.SLOT_BAD_FRAMES),
      hits: sum(diodes.map(({ diode }) => count((counters) => counters.seen[station.slot]?.[diode]))),
      usedHits: count((counters) => counters.usedHits[station.slot]),
      rejectedHits: count((counters) => counters.rejectedHits[station.slot]),
    };
  });
  const outcome = (at: number): number => count((counters) => counters.outcomes[at]);
  const strays = count((counters) => counters.totals[field.TOTAL_STRAYS]);
  const isInSight = ({ station, syncs }: StationTally): boolean =>
    !after.counters || syncs > (station.version === 1 ? strays * CHANCE_SHARE : 0);
  return {
    seconds: after.t - (base?.t ?? 0),
    diodes,
    stations: stations.filter(isInSight),
    strays,
    stale: count((counters) => counters.totals[field.TOTAL_STALE]),
    outside: count((counters) => counters.totals[field.TOTAL_OUTSIDE]),
    late: count((counters) => counters.totals[field.TOTAL_LATE]),
    framingLosses: count((counters) => counters.totals[field.TOTAL_FRAMING]),
    captureGaps: ((after.gaps ?? 0) - (base?.gaps ?? 0)) >>> 0,
    fixes: outcome(OUTCOME_FIX),
    fewDiodes: outcome(OUTCOME_FEW_DIODES),
    poorFits: outcome(OUTCOME_POOR_FIT),
    rough: outcome(OUTCOME_ROUGH),
    settling: outcome(OUTCOME_SETTLING),
    unplaced: outcome(OUTCOME_UNPLACED),
  };
}
