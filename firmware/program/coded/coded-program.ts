import { EdgePairer } from '../../../shared/lighthouse/edge-pairer.js';
import { TOTAL_SLIPS } from '../../../shared/lighthouse/light-counters.js';
import { PulseSink } from '../../../shared/lighthouse/pulse.js';
import { StationTable } from '../../../shared/lighthouse/station.js';
import { TickClock } from '../../../shared/lighthouse/tick-clock.js';
import { CodeReader, DataLines } from '../../../shared/lighthouse/v2/coded/code-reader.js';
import { CodedDecoder } from '../../../shared/lighthouse/v2/coded/coded-decoder.js';
import { CODE_NONE } from '../../../shared/lighthouse/v2/coded/data-line.js';
import { Instant } from '../../../shared/math/instant.js';
import { Int, Ints, ints } from '../../../shared/math/numeric.js';
import { Rig } from '../../../shared/pose/rig.js';
import { COMMA, LineWriter, SPACE } from '../../../shared/protocol/line-writer.js';
import { WORD_LINES, WORD_PULSES } from '../../../shared/protocol/words.js';
import { EdgeRings } from '../edge-rings.js';
import { CLOCK_HZ, DIODE_COUNT, EDGE_RING_WORDS } from '../layout.js';
import { Program } from '../program.js';
import { LineChooser } from './line-chooser.js';

/** The samples last 3.1 ms, and a wake can come late by the time that a cluster of sweeps takes to solve. */
const POLL_TICKS: Int = CLOCK_HZ / 500;
/** Sweeps come in clusters of up to four. */
const CLUSTER_BYTES: Int = 400;
/** The poses of a short stall, or the setup lines of all the stations that can be stored. */
const OUTPUT_BYTES: Int = 4096;
/** Diode, start, width, code, and ticks since the turn began. */
const PULSE_WORDS: Int = 5;
const BATCH_WORDS: Int = PULSE_WORDS * 24;
/** A copy for the host waits this long for more pulses to share its line. */
const RAW_TICKS: Int = CLOCK_HZ / 100;

/** Version 2 light on bare receivers, from a ring of edge times for each diode and the samples of one data line. */
export class CodedProgram extends Program implements PulseSink {
  readonly chooser: LineChooser = new LineChooser();
  private readonly clock: TickClock = new TickClock(CLOCK_HZ);
  private readonly edges: EdgeRings;
  private readonly reader: CodeReader;
  private readonly decoder: CodedDecoder;
  /** Samples are soon overwritten, so the pulses wait here until all their codes have been read. */
  private readonly batch: Ints = ints(BATCH_WORDS);
  private filled: Int = 0;
  private decoded: Int = 0;
  /** How many pulses have been copied to the host. */
  private copied: Int = 0;

  constructor(rig: Rig, table: StationTable, lines: DataLines) {
    super(rig, table, DIODE_COUNT, EDGE_RING_WORDS, OUTPUT_BYTES);
    this.easyBacklog = CLUSTER_BYTES;
    this.reader = new CodeReader(table.slots.length, lines);
    this.decoder = new CodedDecoder(table, this.counters, this);
    this.edges = new EdgeRings(this.rings, new EdgePairer(this.counters, CLOCK_HZ, this));
  }

  /** The samples have lost their place against the timer. */
  onSlip(): void {
    this.counters.totals[TOTAL_SLIPS]++;
  }

  onPulse(sensor: Int, start: Int, width: Int): void {
    const batch: Ints = this.batch;
    const code: Int = this.reader.read(sensor, start, width);
    this.chooser.onPulse(sensor, code);
    batch[this.filled++] = sensor;
    batch[this.filled++] = start;
    batch[this.filled++] = width;
    batch[this.filled++] = code;
    batch[this.filled++] = this.reader.sinceTurn;
    if (this.filled === BATCH_WORDS) this.decode(true);
  }

  protected drain(ticks: Int): void {
    // After more than half a wrap of the timer, the decoder would take the present for the past.
    if (((ticks - this.polledAt) | 0) < 0) this.decoder.finish();
    this.clock.leapTo(ticks);
    this.edges.passInOrder(this.edges.waiting(), ticks);
    this.decode(((ticks - this.batch[1]) | 0) > RAW_TICKS);
    this.decoder.advance(ticks);
    this.chooser.advance(ticks);
  }

  protected ticksToDeadline(ticks: Int): Int {
    return (this.polledAt + POLL_TICKS - ticks) | 0;
  }

  protected now(): Instant {
    return this.clock.now;
  }

  protected input(): Int {
    return WORD_LINES;
  }

  private decode(copyNow: boolean): void {
    const batch: Ints = this.batch;
    for (let at: Int = this.decoded; at < this.filled; at += PULSE_WORDS) {
      this.decoder.onCodedPulse(batch[at], batch[at + 1], batch[at + 2], batch[at + 3], batch[at + 4]);
    }
    if (this.status.raw && copyNow && this.filled > 0) this.copyToHost();
    if (copyNow || !this.status.raw) this.filled = 0;
    this.decoded = this.filled;
  }

  /** Writes a `pulses` line as version 1 does. A pulse whose line was sampled has its last two numbers as well. */
  private copyToHost(): void {
    const out: LineWriter = this.outbox.lines;
    const batch: Ints = this.batch;
    out.begin(WORD_PULSES);
    out.time(this.clock.now);
    out.unsigned(SPACE, this.copied);
    for (let at: Int = 0; at < this.filled; at += PULSE_WORDS) {
      out.unsigned(SPACE, batch[at]);
      if (at === 0) out.unsigned(COMMA, batch[1]);
      else out.integer(COMMA, (batch[at + 1] - batch[at + 1 - PULSE_WORDS]) | 0);
      const words: Int = batch[at + 3] === CODE_NONE ? 3 : PULSE_WORDS;
      for (let word: Int = 2; word < words; word++) out.unsigned(COMMA, batch[at + word]);
      this.copied = (this.copied + 1) | 0;
    }
    out.end();
  }
}
