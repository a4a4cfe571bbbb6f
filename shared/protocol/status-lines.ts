import {
  DIODE_FIELDS,
  DIODE_PULSES,
  LightCounters,
  SLOT_FIELDS,
  SLOT_SYNCS,
  TOTAL_FIELDS,
} from '../lighthouse/light-counters.js';
import { Instant } from '../math/instant.js';
import { Int, Ints, ints, sqrt } from '../math/numeric.js';
import {
  OUTCOME_COUNT,
  OUTCOME_FEW_DIODES,
  OUTCOME_FIX,
  OUTCOME_POOR_FIT,
  OUTCOME_ROUGH,
  OUTCOME_UNPLACED,
  SolverCounters,
} from '../pose/solver-counters.js';
import { COMMA, EQUALS, LineWriter, PLACES, SPACE } from './line-writer.js';
import {
  WORD_ASTRAY,
  WORD_DARK,
  WORD_DIODE,
  WORD_FAR,
  WORD_FIX,
  WORD_FRAMES,
  WORD_GAPS,
  WORD_HIDDEN,
  WORD_LATEST,
  WORD_LOST,
  WORD_MISFIT,
  WORD_NOSYNC,
  WORD_ODD,
  WORD_PINS,
  WORD_RAW,
  WORD_REJECT,
  WORD_RMS,
  WORD_SEEN,
  WORD_STATUS,
  WORD_SWEEPS,
  WORD_SYNCS,
  WORD_TOTALS,
  WORD_UNSENT,
  WORD_USED,
  WORD_WORLD,
} from './words.js';

/** Writes the `status` line. The firmware sets the fields. */
export class StatusLines {
  /** Edges or deck bytes that were lost before the decoder, as far as the board can count them. */
  lost: Int = 0;
  /** How often input was lost, by any amount. */
  gaps: Int = 0;
  /** Bit i is the level of diode i's pin in the dark; -1 where that is not known. */
  pins: Int = -1;
  raw: boolean = false;
  /** For how many more reports poses go as frames. */
  frames: Int = 0;
  /** The slot whose frame is the world, or -1. */
  world: Int = -1;
  /** The counts at the last report: of sweeps by outcome, then of pulses and of syncs. */
  private readonly reported: Ints = ints(OUTCOME_COUNT + 2);
  private readonly out: LineWriter;

  constructor(out: LineWriter) {
    this.out = out;
  }

  write(now: Instant, light: LightCounters, solver: SolverCounters): void {
    const out: LineWriter = this.out;
    out.begin(WORD_STATUS);
    out.time(now);
    out.word(SPACE, this.state(light, solver));
    out.count(WORD_LOST, this.lost);
    out.count(WORD_GAPS, this.gaps);
    out.count(WORD_UNSENT, out.dropped);
    out.count(WORD_RAW, this.raw ? 1 : 0);
    out.count(WORD_FRAMES, this.frames);
    if (this.pins >= 0) out.count(WORD_PINS, this.pins);
    if (this.world >= 0) out.count(WORD_WORLD, this.world);
    out.rows(WORD_TOTALS, light.totals, TOTAL_FIELDS);
    out.rows(WORD_DIODE, light.diodes, DIODE_FIELDS);
    out.rows(WORD_SYNCS, light.slots, SLOT_FIELDS);
    writeSolverCounters(out, solver);
    out.end();
  }

  /** The furthest that the light got since the last report. */
  private state(light: LightCounters, solver: SolverCounters): Int {
    const fixes: Int = this.growth(OUTCOME_FIX, solver.outcomes[OUTCOME_FIX]);
    const few: Int = this.growth(OUTCOME_FEW_DIODES, solver.outcomes[OUTCOME_FEW_DIODES]);
    const poor: Int = this.growth(OUTCOME_POOR_FIT, solver.outcomes[OUTCOME_POOR_FIT]);
    const unplaced: Int = this.growth(OUTCOME_UNPLACED, solver.outcomes[OUTCOME_UNPLACED]);
    const rough: Int = this.growth(OUTCOME_ROUGH, solver.outcomes[OUTCOME_ROUGH]);
    const pulses: Int = this.growth(OUTCOME_COUNT, sumOfColumn(light.diodes, DIODE_PULSES, DIODE_FIELDS));
    const syncs: Int = this.growth(OUTCOME_COUNT + 1, sumOfColumn(light.slots, SLOT_SYNCS, SLOT_FIELDS));
    if (fixes > 0) return WORD_FIX;
    if (rough > few + poor) return WORD_FAR;
    // With no stations file, the second station's half of the sweeps is unplaced whatever else is wrong.
    if (unplaced > (few + poor) * 2) return WORD_ASTRAY;
    if (poor * 2 > few) return WORD_MISFIT;
    if (few + syncs > 0) return WORD_HIDDEN;
    return pulses > 0 ? WORD_NOSYNC : WORD_DARK;
  }

  private growth(index: Int, count: Int): Int {
    const growth: Int = (count - this.reported[index]) | 0;
    this.reported[index] = count;
    return growth;
  }
}

function sumOfColumn(values: Ints, column: Int, width: Int): Int {
  let sum: Int = 0;
  for (let at: Int = column; at < values.length; at += width) sum = (sum + values[at]) | 0;
  return sum;
}

function writeSolverCounters(out: LineWriter, solver: SolverCounters): void {
  const slotCount: Int = solver.usedHits.length;
  out.count(WORD_LATEST, solver.outcome);
  out.rows(WORD_SWEEPS, solver.outcomes, OUTCOME_COUNT);
  out.rows(WORD_USED, solver.usedHits, slotCount);
  out.rows(WORD_REJECT, solver.rejectedHits, slotCount);
  out.rows(WORD_ODD, solver.rejectedByDiode, solver.rejectedByDiode.length);
  out.rows(WORD_SEEN, solver.seen, solver.rejectedByDiode.length);
  out.word(SPACE, WORD_RMS);
  for (let slot: Int = 0; slot < slotCount; slot++)
    out.decimal(slot === 0 ? EQUALS : COMMA, sqrt(solver.meanSquares[slot]), PLACES);
}
